#pragma once

#include "formats/grid/bus_model.hpp"
#include "formats/pandapower/frame.hpp"

namespace gridmend::pandapower {

/// A network's tables, and the model that they fill. Row i of `buses` is node i.
struct Net {
    const JsonTree& tables;
    const Frame& buses;
    BusModel& model;

    Frame frame(std::string name) const { return {tables, std::move(name), model.draft().file}; }
};

/// Lines, transformers, impedances and switches.
void add_branches(const Net& net);

/// Sources and loads.
void add_injections(const Net& net);

}  // namespace gridmend::pandapower

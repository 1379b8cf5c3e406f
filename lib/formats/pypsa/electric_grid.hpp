#pragma once

#include "formats/grid/bus_model.hpp"
#include "formats/pypsa/components.hpp"

namespace gridmend::pypsa {

/// A folder's buses, of which only the electric ones are nodes of the model.
struct ElectricGrid {
    InputFiles& files;
    const std::filesystem::path& folder;
    Components buses;
    Components links;
    BusModel model;
    std::vector<std::optional<int>> nodes;  ///< Per bus.

    Components read(std::string_view list) const { return {files, folder, list}; }

    /// The node that an attribute names, or nothing for a bus of another carrier.
    std::optional<int> node(const Components& table, int row, std::string_view attribute) const {
        return nodes[table.bus(row, attribute, buses)];
    }

    /// Notes `did` and some of the `names`, then `rest`, unless there are none.
    void note(std::string_view did, const std::vector<std::string>& names, std::string_view noun,
              std::string_view rest) {
        if (names.empty()) return;
        model.draft().notes.push_back(std::string(did) + ' ' + some_of(names, noun) + ' ' +
                                      std::string(rest));
    }
};

/// The electric buses, and the lines, transformers and links between them.
void add_topology(ElectricGrid& grid);

void add_sources(ElectricGrid& grid);

/// At the snapshot when their sum is highest.
void add_loads(ElectricGrid& grid);

}  // namespace gridmend::pypsa

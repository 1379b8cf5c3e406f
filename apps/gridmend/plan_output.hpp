#pragma once

#include <cstdint>

#include "formats/network_reader.hpp"
#include "network/network.hpp"
#include "planning/forecast.hpp"
#include "planning/methods.hpp"

namespace gridmend {

/// The answer of `gridmend plan`.
struct Plan {
    const Network& network;
    Strategy strategy;
    Situation situation;
    Order order;
    Forecast forecast;
    std::int64_t samples = 0;
};

/// For people: the crews' jobs, and the `next` jobs after them.
void print_plan(const Plan& plan, int next);

void print_plan_json(const Plan& plan, const LoadedNetwork& read);
void print_plan_csv(const Plan& plan);

}  // namespace gridmend

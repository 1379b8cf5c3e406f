#include "planning/planner.hpp"

#include <algorithm>

#include "planning/exact/exact.hpp"
#include "planning/lookahead/lookahead.hpp"
#include "planning/paper/paper.hpp"
#include "planning/routing/routing.hpp"

namespace gridmend {

std::span<const Planner> planners() {
    static const std::vector<std::string_view> belief_keys = {
        "base", "budget", "samples", "horizon", "tail", "discount", "belief", "futures", "block"};
    static const std::vector<Planner> table = {
        {"rollout",
         "random",
         {"base", "budget", "horizon", "tail", "discount", "futures", "block"},
         choose_by_rollout,
         rollout_needs,
         check_rollout},
        {"linear", "random", belief_keys, choose_linear, linear_needs, nullptr},
        {"adaptive", "random", belief_keys, choose_adaptive, adaptive_needs, nullptr},
        {"lookahead",
         "index",
         {"base", "budget"},
         choose_by_lookahead,
         lookahead_needs,
         nullptr,
         choose_routes},
        {"exact", "random", {}, choose_exact, exact_needs, check_exact, choose_exact_routes},
    };
    return table;
}

bool Planner::samples_actions() const { return std::ranges::count(keys, "futures") > 0; }

const Planner* find_planner(std::string_view name) {
    const auto found = std::ranges::find(planners(), name, &Planner::name);
    return found == planners().end() ? nullptr : &*found;
}

}  // namespace gridmend

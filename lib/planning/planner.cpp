#include "planning/planner.hpp"

#include <algorithm>

#include "planning/exact/exact.hpp"

namespace gridmend {

std::span<const Planner> planners() {
    static const std::vector<Planner> table = {
        {"exact", "random", {}, choose_exact, exact_needs, check_exact},
    };
    return table;
}

const Planner* find_planner(std::string_view name) {
    const auto found = std::ranges::find(planners(), name, &Planner::name);
    return found == planners().end() ? nullptr : &*found;
}

}  // namespace gridmend

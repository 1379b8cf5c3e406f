#include "planning/exact/certain_cost.hpp"

#include <algorithm>
#include <limits>

namespace gridmend {

CertainCost::CertainCost(const Situation& now)
    : program_(now.graph), total_demand_(now.graph.total_demand()), slots_(program_.slots()) {
    slots_[program_.never()] = std::numeric_limits<double>::infinity();
    if (now.objective.kind == Objective::Kind::threshold)
        dark_allowed_ = dark_allowed(total_demand_, now.objective.share);
}

double CertainCost::cost() {
    int result = program_.first_result();
    for (const auto& [either, all] : program_.steps()) {
        slots_[result++] =
            std::min(slots_[either],
                     std::max({slots_[all[0]], slots_[all[1]], slots_[all[2]], slots_[all[3]]}));
    }
    double outage = 0;
    for (const auto& [slot, demand] : program_.loads()) outage += demand * slots_[slot];
    if (!dark_allowed_) return outage;
    loads_.clear();
    for (const auto& [slot, demand] : program_.loads()) loads_.push_back({slots_[slot], demand});
    std::ranges::sort(loads_, std::greater(), &Restored::day);
    const double trace = 1e-9 * outage / total_demand_;
    double dark = 0;
    for (const auto& [day, demand] : loads_) {
        dark += demand;
        if (dark > *dark_allowed_) return day + trace;
    }
    return trace;
}

}  // namespace gridmend

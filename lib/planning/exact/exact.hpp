#pragma once

#include "planning/planner.hpp"

namespace gridmend {

/// The most damaged components that `exact` plans, where crews may move.
inline constexpr int most_exact_jobs = 23;

/// The decision of the optimal policy, solved from the epoch at which `jobs` were left.
Choice choose_exactly(const Situation& now, const PlanningContext& context, int jobs);

/// The `exact` planner.
Choice choose_exact(const Situation& now, const PlanningContext& context);
Choice choose_exact_routes(const Situation& now, const PlanningContext& context);
Needs exact_needs(const Strategy& strategy, int damaged);
void check_exact(const Strategy& strategy, const Workload& workload);

}  // namespace gridmend

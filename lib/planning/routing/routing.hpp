#pragma once

#include "planning/planner.hpp"

namespace gridmend {

/// `lookahead` with a roster. Local search proposes routes, and shared futures decide
/// between them. The last routes stand unless others are clearly better.
Choice choose_routes(const Situation& now, const PlanningContext& context);

Needs routing_needs(const Strategy& strategy, int damaged);

}  // namespace gridmend

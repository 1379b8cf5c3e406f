#pragma once

#include "planning/planner.hpp"

namespace gridmend {

Choice choose_by_lookahead(const Situation& now, const PlanningContext& context);
Needs lookahead_needs(const Strategy& strategy, int damaged);

}  // namespace gridmend

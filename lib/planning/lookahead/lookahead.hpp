#pragma once

#include "planning/planner.hpp"

namespace gridmend {

/// Searches for a better order than the base's, and believes nothing that it has not tested against
/// the best order so far on fresh, shared futures. The order is carried from epoch to epoch, so the
/// search adds up over a recovery. Small damage is solved exactly instead.
Choice choose_by_lookahead(const Situation& now, const PlanningContext& context);

Needs lookahead_needs(const Strategy& strategy, int damaged);

}  // namespace gridmend

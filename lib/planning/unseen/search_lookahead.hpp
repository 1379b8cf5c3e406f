#pragma once

#include "planning/planner.hpp"

namespace gridmend {

/// `lookahead` on hidden damage. For each crew that is free, it rehearses its next best picks
/// against the base rule's. A lone crew with few suspects left is planned exactly.
Choice look_ahead_unseen(const Situation& now, const PlanningContext& context);

}  // namespace gridmend

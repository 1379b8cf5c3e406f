#pragma once

#include <cstdint>
#include <span>

#include "planning/planner.hpp"

namespace gridmend {

/// The orders of the rules, each once, and without `base`.
std::vector<PlanningContext::Base> other_bases(const Situation& now, std::span<const Rule> rules,
                                               const Order& base);

/// Policy switching, for `base = "best"`: rolls out the order of
/// each rule on the same futures, and replaces the context's base by one that is clearly better.
/// Returns the rollouts that it used, about an eighth of the budget.
std::int64_t switch_to_best_rule(const Situation& now, std::span<const Rule> rules,
                                 PlanningContext& context);

}  // namespace gridmend

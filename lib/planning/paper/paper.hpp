#pragma once

#include "planning/planner.hpp"

/// The planners of Sarkale, Nozhati, Chong and Ellingwood, "Decision Automation for Electric Power
/// Network Recovery".
namespace gridmend {

/// Algorithm 1: every assignment gets an equal share of the budget, and the best mean wins.
Choice choose_by_rollout(const Situation& now, const PlanningContext& context);
void check_rollout(const Strategy& strategy, const Workload& workload);

/// Algorithm 3: a linear belief, fitted to equally sampled random assignments.
Choice choose_linear(const Situation& now, const PlanningContext& context);

/// Algorithm 4: the same, with the samples shared out by UCB1.
Choice choose_adaptive(const Situation& now, const PlanningContext& context);

Needs rollout_needs(const Strategy& strategy, int damaged);
Needs linear_needs(const Strategy& strategy, int damaged);
Needs adaptive_needs(const Strategy& strategy, int damaged);

}  // namespace gridmend

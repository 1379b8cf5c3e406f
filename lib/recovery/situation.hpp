#pragma once

#include <vector>

#include "common/random.hpp"
#include "network/damage_graph.hpp"
#include "recovery/metrics.hpp"
#include "recovery/objective.hpp"
#include "service/connectivity.hpp"

namespace gridmend {

/// All that a rule or planner knows at a decision epoch. Realised work is not part of it: work is
/// memoryless, so the damage that is left says everything about the future.
struct Situation {
    DamageGraph graph;
    Forest forest;  ///< Of the least expected work.
    Objective objective;
    int crews = 1;  ///< At most the number of jobs.
    bool preempt = true;
    std::vector<int> in_hand;   ///< Jobs that have a crew now.
    std::vector<int> priority;  ///< Jobs on the user's own list.
    Order previous;             ///< What is left of the last decision; empty at the first epoch.
    StreamKey streams;          ///< Seed, scenario and epoch.

    /// `order`, with the jobs that crews may not leave moved to its front.
    Order feasible(Order order) const;
};

/// The first epoch on `graph`, with no work in hand.
Situation first_situation(DamageGraph graph, const Objective& objective, int crews);

/// `first`, then the other jobs as they stand in `order`. Repeats in `first` are dropped.
Order put_first(const std::vector<int>& first, const Order& order);

/// Jobs 0 to `jobs` - 1.
Order identity_order(int jobs);

}  // namespace gridmend

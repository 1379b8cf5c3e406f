#pragma once

#include <span>
#include <vector>

#include "planning/lookahead/trials.hpp"
#include "recovery/situation.hpp"

/// Ways to change an order that may make it better. `lookahead` tests each before it believes it.
namespace gridmend {

/// The orders of the built-in rules. For `threshold`, also those of `index` for larger shares: a
/// larger goal gives a slow repair a way to be bypassed.
std::vector<Order> fresh_starts(const Situation& now);

/// Moves each job towards the place where it belongs, by `step` times a Newton step.
///
/// No swap of neighbours helps once weight per day of work falls along the order. Where it rises
/// instead, jobs are pooled into a run with one ratio. The chance that a job is the one waited for
/// grows as exp(start / mean work), which says how far each must move to have its run's ratio.
Order rebalanced(const Situation& now, const Order& order, std::span<const double> weights,
                 double step);

/// The exact improvement step. Of all assignments that are followed by `order`, the best takes the
/// jobs with the largest r_m (V(s) - V(s - m)). `savings` has that difference for each of `jobs`,
/// a stretch of the order; a job takes another's crew only if it is clearly worth more.
Order improved(const Situation& now, const Order& order, std::span<const int> jobs,
               std::span<const Estimate> savings);

}  // namespace gridmend

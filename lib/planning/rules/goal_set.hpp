#pragma once

#include <span>
#include <vector>

#include "service/connectivity.hpp"

namespace gridmend {

/// The jobs of least `work` that restore at least `needed` demand: a knapsack on a tree.
///
/// `by_ratio` is the order of `ratio_blocks`, whose prefixes solve the knapsack's relaxation. Only
/// the few hundred jobs around the place where it reaches `needed` are in doubt; dynamic
/// programming settles those. The result is in the order of `by_ratio`.
std::vector<int> cheapest_goal_set(const Forest& forest, std::span<const double> work,
                                   const Order& by_ratio, double needed);

}  // namespace gridmend

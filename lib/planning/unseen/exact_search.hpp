#pragma once

#include "planning/planner.hpp"

namespace gridmend {

/// The most suspects that `exact` takes.
inline constexpr int most_exact_suspects = 12;

/// Whether there is one crew that is always on duty, no scout, and nothing to wait for.
bool has_a_lone_crew(const Situation& now);

/// For such a crew, the policy of the least expected cost, by dynamic programming over the sets of
/// worlds that look alike. It takes each repair at its mean, which is exact for one crew unless an
/// inspection can show how bad the damage is. The order is what it does while it finds damage where
/// that is likelier than not. `predicted` is the cost to come.
Choice search_exactly(const Situation& now, const Order& base);

/// Throws InputError unless that is exact for this strategy.
void check_exact_search(const Strategy& strategy);

}  // namespace gridmend

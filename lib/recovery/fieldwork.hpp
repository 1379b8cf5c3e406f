#pragma once

#include <vector>

#include "hazard/scenario.hpp"
#include "recovery/recovery.hpp"

namespace gridmend {

/// Day 0 of a scenario. `crews` is at most the number of damaged components.
Checkpoint start_recovery(const Scenario& scenario, int crews);

/// The components that have a crew.
std::vector<int> components_in_hand(const Checkpoint& state);

/// Puts the crews on the first components of `state.order`, and lets them work until one repair
/// ends, which it takes out of the order. A crew whose component is still among the first stays.
void work_until_next_repair(Checkpoint& state);

}  // namespace gridmend

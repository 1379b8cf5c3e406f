#pragma once

#include <chrono>
#include <optional>

#include "planning/simulation.hpp"

namespace gridmend {

using Deadline = std::chrono::steady_clock::time_point;

/// The first decision of a recovery, or nothing if it is not ready by the deadline. With `grow`, it
/// tries larger and larger budgets, and gives the last decision that was ready.
std::optional<Choice> plan_in_time(const Testbed& testbed, Strategy strategy,
                                   const Scenario& scenario, Executor& executor, Deadline deadline,
                                   bool grow);

}  // namespace gridmend

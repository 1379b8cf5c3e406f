#pragma once

#include <chrono>
#include <optional>

#include "planning/simulation.hpp"

namespace gridmend {

using Deadline = std::chrono::steady_clock::time_point;

/// Sets up the recovery that is to be planned.
using Begin = std::function<std::unique_ptr<Simulation>(const Strategy&)>;

/// The first decision of a recovery, or nothing if it is not ready by the deadline. It tries larger
/// and larger budgets while it `may_grow` to them, and gives the last decision that was ready.
std::optional<Choice> plan_in_time(const Begin& begin, Strategy strategy, Executor& executor,
                                   Deadline deadline,
                                   const std::function<bool(const Strategy&)>& may_grow);

}  // namespace gridmend

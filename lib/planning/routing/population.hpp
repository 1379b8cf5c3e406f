#pragma once

#include "common/executor.hpp"
#include "planning/routing/route_problem.hpp"

namespace gridmend {

/// Runs several chains side by side from `start`, on mean work, with about so many `moves` in all.
/// Returns the best routes that any chain passed, and then each chain's last. `series` keeps apart
/// the draws of several searches in one situation.
std::vector<Routes> search_routes(const RouteProblem& problem, const Routes& start, double moves,
                                  const StreamKey& streams, int series, Executor& executor);

}  // namespace gridmend

#pragma once

#include "common/executor.hpp"
#include "recovery/policy.hpp"

namespace gridmend {

/// A planner settles only the first stops, since it is asked again. For a plan that is to be
/// printed, this also moves the later stops within their routes, while that clearly saves on
/// rehearsals. It leaves a plan of many suspects as it is.
void polish_routes(const Situation& now, Choice& choice, Executor& executor);

}  // namespace gridmend

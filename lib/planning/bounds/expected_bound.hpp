#pragma once

#include "recovery/situation.hpp"

namespace gridmend {

/// A value that no policy's expected objective is below, from this situation on. It is the highest
/// of the bounds that hold here, and `not_available` for `benefit`. With a roster, every crew
/// counts as the fastest, always on duty, and never on the road.
///
/// One of them is a mean over sampled futures, and is taken four standard errors lower.
double expected_bound(const Situation& now);

}  // namespace gridmend

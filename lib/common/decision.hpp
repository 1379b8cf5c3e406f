#pragma once

#include <limits>

namespace gridmend {

inline constexpr double not_available = std::numeric_limits<double>::quiet_NaN();

/// What a planner believed at one epoch. The fit's statistics are those of the linear belief.
struct Decision {
    int epoch = 0;
    double day = 0;
    int damaged = 0;
    double predicted = not_available;  ///< The chosen assignment's score, in the metric's unit.
    double rse = not_available;
    double r2 = not_available;  ///< Without an intercept, as in the paper.
    double r2_centred = not_available;
    double f = not_available;
};

}  // namespace gridmend

#pragma once

#include <vector>

#include "recovery/recovery.hpp"

namespace gridmend::store {

/// A mean, and half the width of its 95% interval by Student's t.
struct Estimate {
    double mean = not_available;
    double margin = not_available;  ///< None from fewer than two values.
};

/// Values that are NaN are left out.
Estimate estimate(std::vector<double> values);

}  // namespace gridmend::store

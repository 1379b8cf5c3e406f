#pragma once

#include <vector>

#include "knowledge/posterior.hpp"

namespace gridmend {

/// What is known at one moment, on the graph that has a job for all that may ever have been
/// damaged.
struct Evidence {
    Clues clues;
    Posterior posterior;
    std::vector<char> watched;  ///< Per vertex: it is seen when it gets power.
};

}  // namespace gridmend

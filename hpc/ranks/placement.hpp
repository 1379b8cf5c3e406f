#pragma once

#include <string>
#include <vector>

#include "ranks/host.hpp"

namespace gridmend {

struct Placement {
    std::vector<int> threads;           ///< Per rank.
    std::vector<std::string> warnings;  ///< At most one of each kind, however many ranks there are.
};

/// Gives each rank the threads it asked for, or else its share of the CPUs that it may use.
Placement place_ranks(const std::vector<Host>& ranks);

}  // namespace gridmend

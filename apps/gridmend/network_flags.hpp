#pragma once

#include <vector>

#include "formats/network_options.hpp"
#include "gridmend/command.hpp"

namespace gridmend {

/// A command's `own` options, then a flag for each of `network_options()` that fills `network`.
std::vector<Option> with_network_flags(std::vector<Option> own, NetworkOptions& network);

}  // namespace gridmend

#pragma once

#include "formats/network_reader.hpp"

namespace gridmend {

/// Prints a network's figures, then what its reader assumed or skipped, on standard output.
void print_network(const Network& network, const std::vector<std::string>& notes);

}  // namespace gridmend

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridmend {

/// The vector instructions that the kernel uses here: "AVX-512", "AVX2" or "portable".
std::string instruction_set();

/// Those that this machine has, the best first. They all give the same bits.
std::vector<std::string> instruction_sets();

/// Makes the whole process use one of `instruction_sets()`, to test or to time it. No rollout may
/// be running.
void use_instruction_set(std::string_view name);

}  // namespace gridmend

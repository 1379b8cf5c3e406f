#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gridmend {

/// The family of one of Highway's targets: "AVX-512", "AVX2", "NEON", Highway's own name for
/// another, such as "SSE2", or "portable" for plain C++.
std::string instruction_set_of(std::int64_t target);

/// The vector instructions that the kernel uses here.
std::string instruction_set();

/// Those that this machine has, each once and the best first. They all give the same bits.
std::vector<std::string> instruction_sets();

/// Makes the whole process use one of `instruction_sets()`, to test or to time it. No rollout may
/// be running.
void use_instruction_set(std::string_view name);

}  // namespace gridmend

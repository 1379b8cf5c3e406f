#pragma once

#include <array>

namespace gridmend {

/// Rollouts that the kernel runs at once. It is the same for every instruction set: narrower
/// vectors take a row in parts.
inline constexpr int lanes = 16;

/// One value for each rollout of a batch.
template <class T>
struct alignas(64) Lanes : std::array<T, lanes> {};

using Row = Lanes<float>;

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <span>

namespace gridmend {

/// A real number takes this many words of a Tally: its whole 1024ths, and the rest in units of
/// 2^-48. Sums are then exact, in any order, up to 10^15 and for 3 * 10^7 terms.
inline constexpr std::size_t words_per_real = 2;

inline void add_real(std::span<std::int64_t> tally, std::size_t index, double value) {
    const auto coarse = static_cast<std::int64_t>(value * 0x1p10);
    tally[words_per_real * index] += coarse;
    tally[words_per_real * index + 1] +=
        static_cast<std::int64_t>((value - static_cast<double>(coarse) * 0x1p-10) * 0x1p48);
}

inline double real_at(std::span<const std::int64_t> tally, std::size_t index) {
    return static_cast<double>(tally[words_per_real * index]) * 0x1p-10 +
           static_cast<double>(tally[words_per_real * index + 1]) * 0x1p-48;
}

}  // namespace gridmend

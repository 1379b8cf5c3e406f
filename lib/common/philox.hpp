#pragma once

#include <array>
#include <cstdint>

#include "common/random.hpp"

namespace gridmend {

/// What `random_words` and its vector twin share. It is Philox4x32-10: Salmon, Moraes, Dror and
/// Shaw, "Parallel random numbers: as easy as 1, 2, 3".
struct Philox {
    static constexpr int rounds = 10;
    static constexpr std::array<std::uint32_t, 2> factors = {0xD2511F53, 0xCD9E8D57};

    static constexpr std::uint32_t low(std::uint64_t x) { return static_cast<std::uint32_t>(x); }

    static RandomWords counter(const StreamKey& key, std::uint64_t sample) {
        return {low(sample), low(sample >> 32), key.scenario,
                static_cast<std::uint32_t>(key.purpose) << 24 | key.epoch};
    }

    /// They grow by the fractions of the golden ratio and of the square root of 3.
    static std::array<std::uint32_t, 2> keys(const StreamKey& key, std::uint32_t round) {
        return {low(key.seed) + round * 0x9E3779B9, low(key.seed >> 32) + round * 0xBB67AE85};
    }
};

}  // namespace gridmend

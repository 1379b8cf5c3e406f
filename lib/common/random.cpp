#include "common/random.hpp"

#include <cmath>
#include <numbers>

namespace gridmend {
namespace {

std::uint32_t low_word(std::uint64_t x) { return static_cast<std::uint32_t>(x); }
std::uint32_t high_word(std::uint64_t x) { return low_word(x >> 32); }

/// Philox4x32-10: Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3".
RandomWords philox(RandomWords counter, std::array<std::uint32_t, 2> key) {
    for (int round = 0; round < 10; ++round) {
        const std::uint64_t first = std::uint64_t{0xD2511F53} * counter[0];
        const std::uint64_t second = std::uint64_t{0xCD9E8D57} * counter[2];
        counter = {high_word(second) ^ counter[1] ^ key[0], low_word(second),
                   high_word(first) ^ counter[3] ^ key[1], low_word(first)};
        key[0] += 0x9E3779B9;  // The fraction of the golden ratio.
        key[1] += 0xBB67AE85;  // That of the square root of 3.
    }
    return counter;
}

}  // namespace

RandomWords random_words(const StreamKey& key, std::uint64_t sample) {
    const std::uint32_t use = static_cast<std::uint32_t>(key.purpose) << 24 | key.epoch;
    return philox({low_word(sample), high_word(sample), key.scenario, use},
                  {low_word(key.seed), high_word(key.seed)});
}

double RandomStream::uniform() {
    const std::uint64_t high = bits();
    return (static_cast<double>(high << 20 | bits() >> 12) + 0.5) * 0x1p-52;
}

double RandomStream::exponential() { return -std::log(uniform()); }

double RandomStream::normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(2 * std::numbers::pi * uniform());
}

}  // namespace gridmend

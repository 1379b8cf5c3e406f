#include "common/random.hpp"

#include <Random123/philox.h>

#include <cmath>
#include <numbers>

namespace gridmend {

RandomWords random_words(const StreamKey& key, std::uint64_t sample) {
    const auto low = [](std::uint64_t x) { return static_cast<std::uint32_t>(x); };
    const std::uint32_t use = static_cast<std::uint32_t>(key.purpose) << 24 | key.epoch;
    const auto words = r123::Philox4x32()({{low(sample), low(sample >> 32), key.scenario, use}},
                                          {{low(key.seed), low(key.seed >> 32)}});
    return {words[0], words[1], words[2], words[3]};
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

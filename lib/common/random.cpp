#include "common/random.hpp"

#include <cmath>
#include <numbers>

#include "common/philox.hpp"

namespace gridmend {

RandomWords random_words(const StreamKey& key, std::uint64_t sample) {
    auto [a, b, c, d] = Philox::counter(key, sample);
    for (int round = 0; round < Philox::rounds; ++round) {
        const auto [first_key, second_key] = Philox::keys(key, round);
        const std::uint64_t of_a = std::uint64_t{Philox::factors[0]} * a;
        const std::uint64_t of_c = std::uint64_t{Philox::factors[1]} * c;
        a = Philox::low(of_c >> 32) ^ b ^ first_key;
        c = Philox::low(of_a >> 32) ^ d ^ second_key;
        b = Philox::low(of_c);
        d = Philox::low(of_a);
    }
    return {a, b, c, d};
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

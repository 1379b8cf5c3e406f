#pragma once

#include <array>
#include <cstdint>

namespace gridmend {

/// What a stream is for. Stored results depend on these numbers: add, never renumber.
enum class Purpose : std::uint32_t {
    shaking = 1,
    damage = 2,
    work = 3,
    random_rule = 4,
    assignments = 5,
    future_work = 6,
    future_order = 7,
    first_event = 8,
    forecast = 9,
    route_search = 10,
};

/// Names a family of random streams, one for each sample number. Nothing about where or when a
/// sample is computed enters it, which is why results do not depend on ranks, threads or resumes.
struct StreamKey {
    std::uint64_t seed = 0;
    Purpose purpose = Purpose::shaking;
    std::uint32_t scenario = 0;
    std::uint32_t epoch = 0;  ///< Below 2^24.

    StreamKey with(Purpose other) const { return {seed, other, scenario, epoch}; }
};

using RandomWords = std::array<std::uint32_t, 4>;

/// 128 random bits that are a pure function of the arguments (Philox4x32-10).
RandomWords random_words(const StreamKey& key, std::uint64_t sample);

/// The draws of one sample: xoshiro128++ (Blackman and Vigna), started from `random_words`.
class RandomStream {
  public:
    RandomStream(const StreamKey& key, std::uint64_t sample) : state_(random_words(key, sample)) {}

    std::uint32_t bits() {
        auto& [a, b, c, d] = state_;
        const std::uint32_t result = rotate(a + d, 7) + a;
        const std::uint32_t shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = rotate(d, 11);
        return result;
    }

    /// Uniform on 0 to `count` - 1, to within count / 2^32.
    std::uint32_t below(std::uint32_t count) { return (std::uint64_t{bits()} * count) >> 32; }

    double uniform();      ///< On the open interval (0, 1).
    double exponential();  ///< With mean 1.
    double normal();       ///< With mean 0 and variance 1.

  private:
    static std::uint32_t rotate(std::uint32_t x, int by) { return (x << by) | (x >> (32 - by)); }

    RandomWords state_;
};

}  // namespace gridmend

// A step of xoshiro128 multiplies its state by a matrix T over the field of two elements. T is a
// root of its characteristic polynomial p, so T^n is the remainder of x^n by p, taken at T. Any
// later state is therefore a sum of some of the first 128.

#include "common/bulk_bits.hpp"

#include <cstring>

namespace gridmend {

namespace {

/// The terms of p below x^128, the lowest first.
constexpr std::array<std::uint64_t, 2> characteristic = {0x1b489db6de18fc01, 0x00fc65a2006254b1};

using FourWords =
    std::uint32_t __attribute__((vector_size(BulkBits::runs * sizeof(std::uint32_t))));

}  // namespace

BulkBits::BulkBits(std::size_t length) : length_(length) {
    std::array<std::uint64_t, 2> power = {1, 0};
    for (int run = 0; run < runs; ++run) {
        for (std::size_t step = 0; run > 0 && step < length; ++step) {
            const std::uint64_t carry = -(power[1] >> 63);
            power = {power[0] << 1 ^ (carry & characteristic[0]),
                     (power[1] << 1 | power[0] >> 63) ^ (carry & characteristic[1])};
        }
        for (int i = 0; i < terms_.size(); ++i)
            terms_[i][run] = (power[i / 64] >> i % 64 & 1) != 0 ? ~0U : 0;
    }
}

void BulkBits::fill(const StreamKey& key, std::uint64_t sample,
                    std::span<std::uint32_t> bits) const {
    const RandomWords seed = random_words(key, sample);
    std::array<FourWords, 4> stream{}, state{};
    for (int word = 0; word < seed.size(); ++word) stream[word] += seed[word];
    for (const auto& term : terms_) {
        FourWords mask;
        std::memcpy(&mask, term.data(), sizeof mask);
        for (int word = 0; word < seed.size(); ++word) state[word] ^= stream[word] & mask;
        next_xoshiro(stream);
    }
    for (std::size_t i = 0; i < bits.size(); i += runs) {
        const FourWords next = next_xoshiro(state);
        std::memcpy(&bits[i], &next, sizeof next);
    }
}

}  // namespace gridmend

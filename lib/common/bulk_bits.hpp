#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "common/random.hpp"

namespace gridmend {

/// Makes the bits of a RandomStream several times as fast, in four runs side by side.
class BulkBits {
  public:
    static constexpr int runs = 4;

    /// It takes a time in proportion to the `length` of a run.
    explicit BulkBits(std::size_t length);

    std::size_t length() const { return length_; }

    /// Writes draw `run * length + i` of the stream to `bits[runs * i + run]`, for all of `bits`.
    void fill(const StreamKey& key, std::uint64_t sample, std::span<std::uint32_t> bits) const;

  private:
    std::size_t length_;

    /// All ones for each run whose first state has the stream's state number i as a term.
    std::array<std::array<std::uint32_t, runs>, 128> terms_{};
};

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <span>

namespace gridmend {

/// Samples `first` to `first + count - 1` of each assignment in a block.
struct SampleRange {
    std::size_t block = 0;
    std::int64_t first = 0;
    std::int64_t count = 1;
};

/// One decision of a "choose N of M" problem, as the paper's algorithms see it. An *assignment* is
/// N different *picks*, each from 0 to M - 1, and its samples are costs: lower is better.
///
/// Assignments come in numbered blocks, so that a block can share work and random numbers. Sample j
/// of an assignment must depend on nothing but j, the block's number and the block's picks.
class Simulator {
  public:
    virtual ~Simulator() = default;

    virtual int options() const = 0;  ///< M
    virtual int picks() const = 0;    ///< N
    virtual int block_size() const = 0;

    /// No sample is farther from 0.
    virtual double bound() const = 0;

    /// Writes the sum of each assignment's samples, less an amount that is common to the block, and
    /// returns that *reference*. Threads may call it at the same time.
    virtual double sample(const SampleRange& range, std::span<const int> picks,
                          std::span<double> sums) = 0;
};

/// The number of the future that a block, or an assignment on its own, meets in one sample.
inline std::uint64_t future_number(std::uint64_t owner, std::int64_t sample) {
    return (owner << 30) + sample;
}

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <span>

namespace gridmend {

/// How many assignments pick both of two options: H'H for the pooled belief. It holds the upper
/// triangle, each row widened to whole vectors of eight, since ranks send it to one another.
struct PairCounts {
    static constexpr int words =
        8;  ///< For each option, of the assignments that are counted at once.

    int options = 0;

    int row_end() const { return (options + 7) / 8 * 8; }

    /// Where row i has column j >= i.
    int index(int i, int j) const {
        const int skipped = i / 8 * 8;
        return i * row_end() - skipped * (skipped - 8) / 2 - (i % 8 + 1) * skipped + j;
    }

    int size() const { return row_end() * (row_end() + 8) / 2; }

    void add(std::span<const int> picks, int crews, std::span<std::int64_t> counts) const;
};

}  // namespace gridmend

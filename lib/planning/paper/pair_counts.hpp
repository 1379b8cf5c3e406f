#pragma once

#include <cstdint>
#include <span>

namespace gridmend {

/// The length of a row of pair counts: `options`, rounded up to whole vectors.
int pair_row_size(int options);

/// Adds to row i, column j >= i of `counts` how many assignments pick both i and j. That is the
/// upper triangle of H'H for the pooled belief. Some entries below the diagonal change too.
void count_pairs(std::span<const int> picks, int crews, int options,
                 std::span<std::int64_t> counts);

}  // namespace gridmend

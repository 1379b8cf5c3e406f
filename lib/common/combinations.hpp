#pragma once

#include <algorithm>

namespace gridmend {

/// The ways to choose `k` of `n` things: exact up to 2^53 / n, and infinite past a double's range.
inline double combinations(int n, int k) {
    double ways = 1;
    for (int taken = 1; taken <= std::min(k, n - k); ++taken) ways = ways * (n + 1 - taken) / taken;
    return ways;
}

}  // namespace gridmend

#pragma once

#include <functional>
#include <span>

#include "planning/paper/selection.hpp"

namespace gridmend {

/// A "choose N of M" problem that is simulated one future at a time. That is all that most problems
/// need; one that can share work among many assignments implements `Simulator` itself.
struct NOfM {
    int options = 0;   ///< M
    int picks = 0;     ///< N
    double bound = 0;  ///< No cost is farther from 0. It may be a thousand times too large.

    /// The cost of one future in which `picks` are chosen now, and some base policy decides after
    /// that. It must take all its chance from `future`, and allow calls from several threads.
    std::function<double(std::span<const int> picks, RandomStream& future)> cost;

    /// Assignments that meet the same futures; 1 for independent ones. Sharing cancels most noise
    /// if each draw has the same meaning whatever was picked.
    int block = 256;
};

/// Throws std::invalid_argument for sizes that make no sense, or for a cost beyond the bound.
Selection select_picks(const NOfM& problem, const Sampling& sampling, Executor& executor);

}  // namespace gridmend

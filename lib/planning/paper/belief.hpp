#pragma once

#include <functional>
#include <span>
#include <vector>

#include "common/executor.hpp"
#include "planning/paper/assignments.hpp"
#include "planning/paper/selection.hpp"

namespace gridmend {

/// The costs y of the assignments, each less a reference that it shares with its block.
struct Observations {
    /// Writes a block's costs, and returns its reference.
    std::function<double(std::size_t block, std::span<const int> picks, std::span<double> costs)>
        of;
    double bound = 0;  ///< No cost is farther from 0.
};

/// The linear belief: an assignment's cost is `level` plus the effects of its picks.
struct Fit : FitQuality {
    /// The paper's theta: one for each option, or for each option and then each crew.
    std::vector<double> effects;
};

/// The minimum-norm least-squares solution of H theta = y - mean(y), without ever forming H. The
/// executor's reducer alone solves it and calls `decide`, whose answer every rank gets.
///
/// H'H is counted once where it is small; otherwise each product with it is a pass over the
/// assignments. All sums over assignments are of integers.
Tally fit_belief(Assignments& assignments, Belief belief, const Observations& observations,
                 Executor& executor, const std::function<Tally(const Fit&)>& decide);

/// The last step of Algorithms 3 and 4: `crews` times, the option with the lowest effect that is
/// left. Ties go to the earlier in `options`, which lists them all.
Selection assign_greedily(const Fit& fit, std::vector<int> options, int crews);

/// The memory of a fit, for one thread.
double belief_bytes(Belief belief, int options, int crews, double assignments);

}  // namespace gridmend

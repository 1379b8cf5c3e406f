#pragma once

#include <span>
#include <vector>

#include "common/executor.hpp"
#include "planning/paper/assignments.hpp"
#include "planning/paper/simulator.hpp"
#include "planning/paper/ucb1.hpp"

namespace gridmend {

/// Makes assignments the arms of a bandit. It samples whole blocks, in parallel, when UCB1 asks.
class ArmSampler {
  public:
    /// Its arguments must outlive it.
    ArmSampler(Simulator& simulator, const Assignments& assignments, Executor& executor);
    ArmSampler(const ArmSampler&) = delete;
    ArmSampler& operator=(const ArmSampler&) = delete;

    ArmSamples& samples() { return samples_; }

    /// Writes the mean cost of each arm of a block over its `pulls`, which are for all arms.
    /// Returns the block's mean reference.
    double means(std::size_t block, std::span<const int> pulls, std::span<double> costs) const;

  private:
    void deepen(std::span<const int> blocks);
    void sample(std::size_t block, int count, std::span<std::int64_t> words) const;

    Simulator& simulator_;
    const Assignments& assignments_;
    Executor& executor_;
    ArmSamples samples_;
    std::vector<double> references_;  ///< Per block, summed over its samples.
};

}  // namespace gridmend

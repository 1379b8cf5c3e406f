#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "planning/paper/repair_sampler.hpp"

namespace gridmend {

/// Q samples under all of a context's bases. This is parallel rollout (Chang, Givan and Chong,
/// 2004): each assignment is followed by the base that is best for it.
///
/// The best is that of the least mean cost over the assignment's first samples, on the same
/// futures. It is not chosen for each future, which would credit the assignment with foresight.
class ParallelRollout final : public Simulator {
  public:
    /// `now` and `context` must outlive it. The first `trial_samples` choose among the bases.
    ParallelRollout(const Situation& now, const PlanningContext& context,
                    std::int64_t trial_samples);

    /// That of the context's main base.
    const RepairSampler& main() const { return *samplers_.front(); }

    int options() const override { return main().options(); }
    int picks() const override { return main().picks(); }
    int block_size() const override { return main().block_size(); }
    double bound() const override { return (samplers_.size() > 1 ? 4 : 1) * main().bound(); }

    /// The reference is the mean of those of the assignments' bases.
    double sample(const SampleRange& range, std::span<const int> picks,
                  std::span<double> sums) override;

  private:
    using Bases = std::vector<std::uint16_t>;  ///< For each assignment of a block.

    /// With `choose`, it finds the best `bases`. Otherwise it follows them.
    double sample_bases(const SampleRange& range, std::span<const int> picks,
                        std::span<double> sums, Bases& bases, bool choose);

    std::deque<PlanningContext> contexts_;
    std::vector<std::unique_ptr<RepairSampler>> samplers_;
    std::int64_t trial_samples_;
    std::mutex mutex_;
    std::map<std::size_t, Bases> chosen_;  ///< By block.
};

}  // namespace gridmend

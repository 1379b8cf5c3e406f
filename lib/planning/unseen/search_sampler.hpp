#pragma once

#include <span>

#include "common/pool.hpp"
#include "planning/paper/repair_sampler.hpp"
#include "planning/unseen/rehearsal.hpp"

namespace gridmend {

/// The paper's SimQ on hidden damage: each sample is a rehearsal.
class SearchSampler final : public RepairSampler {
  public:
    SearchSampler(const Situation& now, const PlanningContext& context);

    int block_size() const override { return shared_ ? context_.settings.block : 1; }
    double bound() const override { return bound_; }

    /// The reference is the mean of the block, or 0 for independent futures.
    double sample(const SampleRange& range, std::span<const int> picks,
                  std::span<double> sums) override;

  private:
    Routes first_stops_for(std::span<const int> picks) const;
    double cost_of(const Rehearsal& rehearsal) const;

    double bound_ = 2;
    Pool<Rehearsal> rehearsals_;
};

}  // namespace gridmend

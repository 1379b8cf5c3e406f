#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "planning/paper/simulator.hpp"
#include "planning/planner.hpp"

namespace gridmend {

/// Samples assignments of crews to jobs, each followed by a context's base order. Picks stand for
/// all jobs but those that crews may not leave.
///
/// Samples are *costs*, lower being better: days to the threshold, outage per unit of demand, or
/// minus the benefit per unit of demand.
class RepairSampler : public Simulator {
  public:
    /// Its arguments must outlive it.
    RepairSampler(const Situation& now, const PlanningContext& context);

    int options() const final { return static_cast<int>(options_.size()); }
    int picks() const final { return now_.crews - static_cast<int>(locked_.size()); }

    std::vector<int> options_in_base_order() const;

    /// The objective's metric for a cost, with what has accrued.
    double metric(double cost) const;

    /// The base order, with the jobs of an assignment in front.
    Order order(std::span<const int> picks) const;

  protected:
    /// The base order of one future. `base` has its size.
    void set_base(std::uint64_t future, Order& base) const;

    const Situation& now_;
    const PlanningContext& context_;
    bool shared_;  ///< Whether the assignments of a block meet the same futures.
    std::vector<int> locked_;
    std::vector<int> options_;
};

}  // namespace gridmend

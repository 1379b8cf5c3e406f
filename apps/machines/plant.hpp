#pragma once

#include <span>
#include <vector>

#include "common/random.hpp"

namespace machines {

/// A plant of M machines, of which N can be maintained in each period. A machine is new (0), worn
/// (1) or broken (2). One that is maintained is new at the end of the period, and each of the
/// others may be a step worse. The period then costs the output that is lost.
class Plant {
  public:
    static constexpr int periods = 10;

    /// All start worn. Machine i wears with a chance of 0.1 (1 + i mod 4) in a period. Broken, it
    /// loses 1 + 2 (i mod 3), and worn a fifth of that.
    Plant(int machines, int crews);

    int machines() const { return static_cast<int>(wear_.size()); }
    int crews() const { return crews_; }
    int period() const { return period_; }
    const std::vector<int>& wear() const { return wear_; }

    /// No run costs more.
    double most_cost() const { return 5.0 * machines() * periods; }

    /// Returns the period's cost. It draws once for each machine, maintained or not, so that other
    /// choices meet the same luck.
    double run_period(std::span<const int> maintained, gridmend::RandomStream& luck);

    /// The base policy: the machines in the worst state, and of those the first.
    std::vector<int> most_worn() const;

  private:
    std::vector<int> wear_;
    int crews_;
    int period_ = 0;
};

}  // namespace machines

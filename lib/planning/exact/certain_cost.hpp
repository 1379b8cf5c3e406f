#pragma once

#include <optional>
#include <span>
#include <vector>

#include "recovery/situation.hpp"
#include "service/service_program.hpp"

namespace gridmend {

/// The objective's metric for given days of repair, quickly enough for a search to ask at each
/// step. It never falls as a day rises, so earliest days give a lower bound.
class CertainCost {
  public:
    explicit CertainCost(const Situation& now);

    /// Per job.
    std::span<double> done() { return std::span(slots_).first(program_.day_zero()); }

    /// A threshold's ties are broken by a trace of the outage.
    double cost();

  private:
    ServiceProgram program_;
    double total_demand_;
    std::optional<double> dark_allowed_;  ///< For `threshold`.
    std::vector<double> slots_;
    std::vector<Restored> loads_;
};

}  // namespace gridmend

#pragma once

#include <span>
#include <vector>

#include "network/damage_graph.hpp"

namespace gridmend {

/// Demand that gets power on one day.
struct Restored {
    double day;
    double demand;
};

/// Who is served while these components are broken?
class Service {
  public:
    virtual ~Service() = default;

    /// When the demand that is dark gets power, in any order. `done` is each job's day of repair,
    /// which may be infinite.
    virtual std::vector<Restored> restorations(const DamageGraph& graph,
                                               std::span<const double> done) const = 0;
};

/// Power goes wherever sound, closed elements lead.
const Service& connectivity();

}  // namespace gridmend

#pragma once

#include <array>
#include <map>
#include <string>

#include "hazard/scenario.hpp"

namespace gridmend {

/// A value for each of minor, moderate, extensive and complete damage.
using PerState = std::array<double, 4>;

/// Lognormal curves: damage reaches a state with probability Phi(ln(PGA / median) / beta).
struct Fragility {
    PerState median{};  ///< g
    PerState beta{};

    /// The state at quantile `chance` in (0, 1), worse for lower chances. Where curves cross, a
    /// state is held to be no likelier than the one before it.
    DamageState state(double ln_pga, double chance) const;
};

/// Curves by the name of their class, such as "EP.S.L.U".
using FragilityClasses = std::map<std::string, Fragility>;

/// FEMA's HAZUS classes for electric power, under the names that the NHERI SimCenter gives them.
FragilityClasses hazus_classes();

}  // namespace gridmend

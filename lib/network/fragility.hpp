#pragma once

#include "network/damage_state.hpp"

namespace gridmend {

/// Lognormal curves: damage reaches a state with probability Phi(ln(PGA / median) / beta).
struct Fragility {
    PerState median{};  ///< g
    PerState beta{};

    /// The state at quantile `chance` in (0, 1), worse for lower chances. Where curves cross, a
    /// state is held to be no likelier than the one before it.
    DamageState state(double ln_pga, double chance) const;

    /// The chance of each state or a worse one, if ln PGA is normal with this deviation.
    PerState reached(double ln_pga, double sigma) const;
};

}  // namespace gridmend

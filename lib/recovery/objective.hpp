#pragma once

namespace gridmend {

/// What a planner tries to achieve: the study file's [objective].
struct Objective {
    enum class Kind {
        threshold,  ///< Fewest days until `share` of the demand has power.
        benefit,    ///< Most demand served, averaged over the time to full service.
        outage,     ///< Least demand times days without power.
    };

    Kind kind = Kind::threshold;
    double share = 0.8;  ///< The paper's zeta, in (0, 1].
};

}  // namespace gridmend

#pragma once

#include <string>
#include <vector>

namespace gridmend {

/// What a planner tries to achieve: the study file's [objective].
struct Objective {
    enum class Kind {
        threshold,  ///< Fewest days until `share` of the demand has power.
        benefit,    ///< Most demand served, averaged over the time to full service.
        outage,     ///< Least demand times days without power.
    };

    /// What users call each kind, in that order.
    static std::vector<std::string> names() { return {"threshold", "benefit", "outage"}; }

    Kind kind = Kind::threshold;
    double share = 0.8;  ///< The paper's zeta, in (0, 1].
};

}  // namespace gridmend

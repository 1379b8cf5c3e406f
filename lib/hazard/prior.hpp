#pragma once

#include <vector>

#include "network/damage_state.hpp"
#include "work/law.hpp"

namespace gridmend {

/// What is known of the damage before anyone has looked. Components are taken to be damaged
/// independently.
struct Prior {
    /// One way in which a component may be damaged.
    struct Grade {
        double share = 1;  ///< Of the cases in which it is damaged.
        DamageState state = DamageState::moderate;
        double days = 0;  ///< Of work that is expected.
        WorkLaw law;
    };

    struct Component {
        double chance = 0;
        bool inspected = false;     ///< Its chance is then 0 or 1, and a scenario has the rest.
        std::vector<Grade> grades;  ///< If it may be damaged, and is not inspected.

        /// Of its repair, if it is damaged.
        double mean_days() const;

        /// The one at a quantile in (0, 1).
        const Grade& grade_at(double quantile) const;

        /// From the chance of each grade, which its `share` holds.
        static Component of_chances(std::vector<Grade> grades);
    };

    std::vector<Component> components;

    /// How many may be damaged.
    int suspects() const;
};

}  // namespace gridmend

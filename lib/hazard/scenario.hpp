#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "network/damage_state.hpp"

namespace gridmend {

/// One earthquake's effect, per component. It depends on the seed and `index` alone, so every case
/// of a study meets the same one.
struct Scenario {
    std::uint32_t index = 0;
    std::vector<DamageState> damage;
    std::vector<double> mean_days;  ///< Expected work; above 0 exactly where there is damage.
    std::vector<double> work;       ///< Realised work in days, which planners never see.
    std::vector<bool> in_progress;  ///< Observed damage only: a crew is there at day 0. Or empty.

    int damaged() const {
        return static_cast<int>(
            std::ranges::count_if(mean_days, [](double days) { return days > 0; }));
    }
};

}  // namespace gridmend

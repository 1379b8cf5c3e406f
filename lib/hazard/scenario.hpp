#pragma once

#include <cstdint>
#include <vector>

namespace gridmend {

enum class DamageState : std::uint8_t { undamaged, minor, moderate, extensive, complete };

/// One earthquake's effect, per component. It depends on the seed and `index` alone, so every case
/// of a study meets the same one.
struct Scenario {
    std::uint32_t index = 0;
    std::vector<DamageState> damage;
    std::vector<double> mean_days;  ///< Expected work; above 0 exactly where there is damage.
    std::vector<double> work;       ///< Realised work in days, which planners never see.
    std::vector<bool> in_progress;  ///< Observed damage only: a crew is there at day 0. Or empty.
};

}  // namespace gridmend

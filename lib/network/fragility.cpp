#include "network/fragility.hpp"

#include <cmath>
#include <numbers>

namespace gridmend {

DamageState Fragility::state(double ln_pga, double chance) const {
    int reached = 0;
    for (; reached < median.size(); ++reached) {
        const double z = (ln_pga - std::log(median[reached])) / beta[reached];
        if (chance >= std::erfc(-z / std::numbers::sqrt2) / 2) break;
    }
    return static_cast<DamageState>(reached);
}

}  // namespace gridmend

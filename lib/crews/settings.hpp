#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "crews/roster.hpp"

namespace gridmend {

/// The study file's [crews].
struct CrewSettings {
    double fraction = 0.15;  ///< Of the damaged components; used when `count` is 0.
    int count = 0;
    bool preempt = true;                   ///< Whether a crew may leave unfinished work.
    std::shared_ptr<const Roster> roster;  ///< Null for the paper's pool.

    /// The paper's N. It rounds down, as the paper's 29 crews for 196 components do.
    int crews_for(int damaged) const {
        if (roster && !roster->crews.empty()) return static_cast<int>(roster->crews.size());
        if (count > 0) return count;
        return std::max(1, static_cast<int>(std::floor(fraction * damaged + 1e-9)));
    }
};

}  // namespace gridmend

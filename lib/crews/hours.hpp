#pragma once

#include <algorithm>
#include <cmath>

namespace gridmend {

/// When a crew is on duty, the same each day. Its *clock* counts days on duty from `from`, so trips
/// and work simply add to it.
struct Hours {
    double from = 0;    ///< The day on which a spell of duty begins; from -1 to 0 for a clock.
    double length = 1;  ///< Of each spell, in days: above 0, and at most 1.

    /// The same hours, for days that are counted from `day`.
    Hours since(double day) const { return {from - day - std::ceil(from - day), length}; }

    double clock_at(double day) const {
        const double spells = std::floor(day - from);
        return spells * length + std::min(day - from - spells, length);
    }

    /// The day on which something ends at this reading. That may be the end of a spell.
    double day_ending(double clock) const {
        if (length == 1) return from + clock;
        return from + clock + (1 - length) * std::max(0.0, std::ceil(clock / length - slack) - 1);
    }

    /// The day on which something begins at this reading. That may be the start of a spell.
    double day_beginning(double clock) const {
        return from + clock + (1 - length) * std::floor(clock / length + slack);
    }

    /// So that rounding cannot put the last moment of a job off until the morning.
    static constexpr double slack = 1e-9;
};

}  // namespace gridmend

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace gridmend {

/// The start or the end of summer time.
struct ClockChange {
    double day = std::numeric_limits<double>::infinity();
    double ahead = 0;  ///< Days by which clocks on the wall go forward.
};

/// When a crew is on duty, the same each day. Its *clock* counts days on duty from `from`, so trips
/// and work simply add to it.
struct Hours {
    double from = 0;    ///< The day on which a spell of duty begins; from -1 to 0 for a clock.
    double length = 1;  ///< Of each spell, in days: above 0, and at most 1.

    // Set by `across`.
    ClockChange change;
    double reading_at_change = std::numeric_limits<double>::infinity();
    double skipped = 0;  ///< The duty that the change jumps over.

    /// The same hours, for days that are counted from `day`. They know of no change.
    Hours since(double day) const { return {from - day - std::ceil(from - day), length}; }

    /// The same hours by the clock on the wall, before a change and after it.
    Hours across(const ClockChange& next) const {
        if (length == 1 || next.ahead == 0) return *this;
        const double reading = steady_clock_at(next.day);
        return {from, length, next, reading, steady_clock_at(next.day + next.ahead) - reading};
    }

    double clock_at(double day) const {
        return day <= change.day ? steady_clock_at(day)
                                 : steady_clock_at(day + change.ahead) - skipped;
    }

    /// The day on which something ends at this reading. That may be the end of a spell.
    double day_ending(double clock) const {
        if (length == 1) return from + clock;
        const bool is_after = clock > reading_at_change + slack;
        if (is_after) clock += skipped;
        const double nights = std::max(0.0, std::ceil(clock / length - slack) - 1);
        return from + clock + (1 - length) * nights - (is_after ? change.ahead : 0);
    }

    /// The day on which something begins at this reading. That may be the start of a spell.
    double day_beginning(double clock) const {
        const bool is_after = clock > reading_at_change - slack;
        if (is_after) clock += skipped;
        const double nights = std::floor(clock / length + slack);
        return from + clock + (1 - length) * nights - (is_after ? change.ahead : 0);
    }

    /// So that rounding cannot put the last moment of a job off until the morning.
    static constexpr double slack = 1e-9;

  private:
    double steady_clock_at(double day) const {
        const double spells = std::floor(day - from);
        return spells * length + std::min(day - from - spells, length);
    }
};

}  // namespace gridmend

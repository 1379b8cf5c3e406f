#pragma once

#include <string_view>

#include "formats/table.hpp"

namespace gridmend {

/// A daily spell of duty, in days.
struct Duty {
    double from = 0;    ///< After midnight.
    double length = 1;  ///< Above 0, and at most 1.
};

/// "06:00-22:00", "6am to 10pm", "2200-0600" or "24/7". A missing value is always. Throws
/// InputError for hours that are never on duty, or that can be read two ways.
Duty read_duty(const Cell& hours);

/// The same from two cells.
Duty read_duty(const Cell& start, const Cell& end);

/// A time as it is written.
struct Moment {
    std::optional<std::int64_t> date;  ///< Days since 1970.
    int seconds = 0;                   ///< After midnight.
    std::optional<int> offset;         ///< Seconds ahead of UTC.
};

/// "2026-01-17 14:30", "14:30" or "2026-01-17". "Z" or an offset may follow a date and a time.
/// Throws InputError, with no place, whose message goes after the name of a key or a flag.
Moment parse_moment(std::string_view text);

/// Its days after midnight.
double time_of_start(std::string_view text);

}  // namespace gridmend

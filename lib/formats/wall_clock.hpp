#pragma once

#include <cstdint>

#include "formats/text.hpp"

namespace gridmend {

/// Turns days from now into the times that clocks show in one zone.
class WallClock {
  public:
    /// From this day on, clocks are so many seconds ahead of UTC.
    struct Offset {
        double day;
        int seconds;
    };

    /// `now` is a Moment, or "now". `zone` is a name such as "America/Los_Angeles". Without one it
    /// is this machine's, unless `now` has an offset that the machine's zone does not. Throws
    /// InputError. No other thread may read the environment meanwhile.
    WallClock(std::string_view now, const std::string& zone, Notes& notes);

    std::int64_t start() const { return start_; }  ///< Seconds since 1970, in UTC.
    const std::vector<Offset>& offsets() const { return offsets_; }
    const std::string& zone() const { return zone_; }

    /// The days after midnight at day 0.
    double time_of_day() const;

    /// What clocks show, to the minute, as seconds since they showed the start of 1970.
    std::int64_t shown(double day) const;

    std::string iso(double day) const;    ///< 2026-03-08T03:30:00-07:00
    std::string brief(double day) const;  ///< Sun 8 Mar 03:30

    /// The day of a Moment. One with no date is the next at that time. Throws as `parse_moment`
    /// does.
    double day_of(std::string_view text) const;

  private:
    int offset_at(double day) const;

    std::int64_t start_ = 0;
    std::vector<Offset> offsets_;  ///< For three years. The first is at day 0.
    std::string zone_;
};

}  // namespace gridmend

#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace gridmend {

/// What a column measures, each in gridmend's own unit.
enum class Measure {
    none,
    power,    ///< kW. Volt-amperes count as watts.
    count,    ///< Customers, people and the like.
    time,     ///< Days.
    length,   ///< km
    voltage,  ///< kV
    speed,    ///< m/s
    angle     ///< Degrees.
};

struct Unit {
    std::string_view names;  ///< In lower case, with blanks between them.
    Measure measure = Measure::none;
    double times = 1;
    double over = 1;  ///< Kept apart, so that 8 hours are the nearest double to a third of a day.

    double convert(double value) const { return value * times / over; }
};

const std::vector<Unit>& units();

/// The unit that `name` stands for, in any letter case and with or without a final point. It is of
/// `measure`, unless that is `none`.
const Unit* find_unit(std::string_view name, Measure measure = Measure::none);

/// Kilometres in a unit of length: km, m, cm, mm, mi, kft, ft or in, or spelled out.
std::optional<double> km_per(std::string_view unit);

}  // namespace gridmend

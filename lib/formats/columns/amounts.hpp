#pragma once

#include <optional>
#include <string_view>

#include "formats/table.hpp"
#include "formats/units.hpp"

// Numbers with units, in cells. The `is_` functions judge a column by its values.
namespace gridmend {

/// With or without a unit, known or not.
bool is_amount(std::string_view text);

/// Whether it is a number with a unit of `measure`.
bool has_unit_of(Measure measure, std::string_view text);

bool is_yes_or_no(std::string_view text);

struct Amount {
    double value = 0;            ///< In the unit of gridmend's, if `unit` is known.
    const Unit* unit = nullptr;  ///< The cell's own, or else the column's.
};

/// A cell such as "30 kW", or "30" in a column of `column_unit`. The range is for the value.
Amount read_amount(const Cell& cell, Measure measure, const Unit* column_unit, double lowest,
                   double highest);

/// A number, or a time that states its unit: "6 h", "1 d 6 h", "2h30", "6:30", "~6 hours".
bool is_duration(std::string_view text);
bool is_duration_with_unit(std::string_view text);

/// In days. Nothing for a bare number where there is no `column_unit`.
std::optional<double> read_duration(const Cell& cell, const Unit* column_unit);

/// The days of a time that states its unit, with a decimal point. Otherwise nothing.
std::optional<double> parse_duration(std::string_view text);

/// A day counted from day 0, or days of work: "2", "day 2" or "36 h". A bare number is in days,
/// unless the `heading` has another unit.
double read_day(const Cell& cell, std::string_view heading);

}  // namespace gridmend

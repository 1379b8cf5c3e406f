#pragma once

#include <optional>
#include <string_view>

namespace gridmend {

/// The two readings of a number typed by a person or formatted by a spreadsheet. "1,234" has both,
/// and they differ; "1,5" has only the second; "12" has both, and they agree.
struct Readings {
    std::optional<double> with_point;  ///< Commas or blanks may group thousands.
    std::optional<double> with_comma;  ///< Points or blanks may group thousands.
};

Readings read_numeral(std::string_view text);

struct WithUnit {
    std::string_view numeral;
    std::string_view unit;
};

/// "30" and "kW" from "30 kW*". The unit is whatever word follows the last digit, if one does.
WithUnit split_unit(std::string_view text);

}  // namespace gridmend

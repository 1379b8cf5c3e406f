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

}  // namespace gridmend

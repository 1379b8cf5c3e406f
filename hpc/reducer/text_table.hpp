#pragma once

#include <string>
#include <vector>

#include "reducer/interval.hpp"

namespace gridmend {

struct TextColumn {
    std::string heading;
    std::vector<std::string> cells;
    bool numeric = false;  ///< Aligned right.
};

/// Cells such as "8.31 ± 0.72", aligned at the sign, with "-" where there is no value.
TextColumn interval_column(std::string heading, const std::vector<Interval>& intervals,
                           int decimals);

/// Columns of equal length side by side, under their headings and a rule.
std::string lay_out(const std::vector<TextColumn>& columns);

}  // namespace gridmend

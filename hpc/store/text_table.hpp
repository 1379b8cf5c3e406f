#pragma once

#include <string>
#include <vector>

#include "store/estimate.hpp"

namespace gridmend::store {

struct TextColumn {
    std::string heading;
    std::vector<std::string> cells;
    bool numeric = false;  ///< Aligned right.
};

/// Cells such as "8.31 ± 0.72", aligned at the sign, with "-" where there is no value.
TextColumn estimate_column(std::string heading, const std::vector<Estimate>& estimates,
                           int decimals);

/// Columns of equal length side by side, under their headings and a rule.
std::string lay_out(const std::vector<TextColumn>& columns);

}  // namespace gridmend::store

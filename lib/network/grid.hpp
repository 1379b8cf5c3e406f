#pragma once

#include <optional>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// Values at evenly spaced longitudes and latitudes.
struct Grid {
    double west = 0;
    double east = 0;  ///< Greater than `west`, so above 180 if the grid crosses that meridian.
    double south = 0;
    double north = 0;
    int columns = 0;             ///< At least 2.
    int rows = 0;                ///< At least 2.
    std::vector<double> values;  ///< Row by row from the north-west corner; NaN where unknown.

    /// Whether value number `index` belongs at `position`, to within half a cell.
    bool holds(std::size_t index, const Position& position) const;

    /// Bilinear interpolation. Nothing outside the grid or next to an unknown value.
    std::optional<double> at(const Position& position) const;
};

}  // namespace gridmend

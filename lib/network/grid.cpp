#include "network/grid.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend {

namespace {

/// A position in cells east and south of the north-west corner.
std::pair<double, double> in_cells(const Grid& grid, const Position& position) {
    const double width = grid.east - grid.west;
    const double from_middle = std::remainder(position.lon - (grid.west + width / 2), 360);
    return {(from_middle / width + 0.5) * (grid.columns - 1),
            (grid.north - position.lat) / (grid.north - grid.south) * (grid.rows - 1)};
}

}  // namespace

bool Grid::holds(std::size_t index, const Position& position) const {
    const auto [x, y] = in_cells(*this, position);
    const auto [row, column] = std::ldiv(index, columns);
    return std::abs(x - column) < 0.5 && std::abs(y - row) < 0.5;
}

std::optional<double> Grid::at(const Position& position) const {
    constexpr double rounding = 1e-6;
    const auto [x, y] = in_cells(*this, position);
    const auto within = [](double cells, int count) {
        return cells > -rounding && cells < count - 1 + rounding;
    };
    if (!within(x, columns) || !within(y, rows)) return std::nullopt;
    const int column = std::min(static_cast<int>(x), columns - 2);
    const int row = std::min(static_cast<int>(y), rows - 2);
    const auto along = [&, share = std::clamp(x - column, 0.0, 1.0)](std::size_t line) {
        const double* pair = &values[line * columns + column];
        return (1 - share) * pair[0] + share * pair[1];
    };
    const double share = std::clamp(y - row, 0.0, 1.0);
    const double value = (1 - share) * along(row) + share * along(row + 1);
    if (std::isnan(value)) return std::nullopt;
    return value;
}

}  // namespace gridmend

#pragma once

#include <optional>
#include <string_view>

#include "formats/columns/columns.hpp"
#include "network/network.hpp"

namespace gridmend {

/// Degrees as people write them: -121.56, 121.56 W, W121 33.6 or 121°33'36"W.
bool is_angle(std::string_view text);
bool is_marked_longitude(std::string_view text);
bool is_marked_latitude(std::string_view text);

/// Two of them in one cell: "37.0, -121.56".
bool is_angle_pair(std::string_view text);
bool is_precise_angle_pair(std::string_view text);

/// A table's positions: its lon and lat, or else its x and y, or else a column of pairs.
class PositionColumns {
  public:
    /// Throws InputError for half a position, and for pairs whose order cannot be told.
    PositionColumns(const Table& table, const Columns& columns);

    bool present() const { return east_ || pair_; }
    bool in_degrees() const { return in_degrees_; }
    std::optional<Position> read(int row) const;

  private:
    bool pairs_start_north(const Columns& columns) const;

    const Table& table_;
    Column east_;
    Column north_;
    Column pair_;
    bool in_degrees_ = true;
    bool north_first_ = false;
    bool westward_ = false;  ///< The heading says that bare longitudes are west.
    bool southward_ = false;
};

}  // namespace gridmend

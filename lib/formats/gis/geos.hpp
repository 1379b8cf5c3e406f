#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/gis/shape.hpp"
#include "formats/table.hpp"
#include "network/geography.hpp"

// What GEOS does for us.
namespace gridmend {

/// Whether the text starts as well-known text does: "POINT (", "SRID=4326;LINESTRING EMPTY".
bool looks_like_wkt(std::string_view text);

/// Gives each row the shape in its `column`, and the table the SRID that they state, if any.
void draw_from_wkt(Table& table, int column);

/// Finds the boxes that overlap another, through an R-tree.
class BoxIndex {
  public:
    /// `file` is named if GEOS cannot be loaded.
    BoxIndex(const std::vector<Box>& boxes, const std::string& file);
    ~BoxIndex();

    /// Positions among the boxes, in rising order.
    std::vector<int> overlapping(const Box& box) const;

  private:
    struct Tree;
    std::unique_ptr<Tree> tree_;
};

}  // namespace gridmend

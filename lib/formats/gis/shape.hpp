#pragma once

#include <optional>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// The vertices of one unbroken line.
using Stroke = std::vector<Position>;

/// What a feature is drawn as, in its file's coordinates. It has lines, or a point, or neither.
struct Shape {
    std::vector<Stroke> strokes;
    std::optional<Position> point;
    bool meant_as_line = false;  ///< It has a line, be it an empty one.

    bool empty() const { return strokes.empty() && !point; }
};

/// Gathers the parts of a geometry. Its lines make the shape or, if it has none, the middle of its
/// points and polygons.
class ShapeBuilder {
  public:
    void add_line(Stroke stroke);
    void add_place(const std::vector<Position>& vertices);
    Shape finish();

  private:
    std::vector<Stroke> strokes_;
    std::vector<Position> places_;
    bool any_line_ = false;
};

/// Every vertex, or the point.
std::vector<Position*> positions_in(Shape& shape);

/// Whether no coordinate passes the limit on numbers.
bool is_finite(Shape& shape);

/// Whether it is a possible longitude and latitude.
bool within_degrees(Position position);
bool within_degrees(const Shape& shape);

}  // namespace gridmend

#include "formats/gis/shape.hpp"

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "network/geography.hpp"

namespace gridmend {

void ShapeBuilder::add_line(Stroke stroke) {
    any_line_ = true;
    if (stroke.size() == 1) stroke.push_back(stroke.front());
    if (!stroke.empty()) strokes_.push_back(std::move(stroke));
}

void ShapeBuilder::add_place(const std::vector<Position>& vertices) {
    places_.insert(places_.end(), vertices.begin(), vertices.end());
}

Shape ShapeBuilder::finish() {
    if (!strokes_.empty() || places_.empty()) return {std::move(strokes_), {}, any_line_};
    return {.point = box_around(places_).middle()};
}

std::vector<Position*> positions_in(Shape& shape) {
    std::vector<Position*> positions;
    if (shape.point) positions.push_back(&*shape.point);
    for (Stroke& stroke : shape.strokes) {
        for (Position& vertex : stroke) positions.push_back(&vertex);
    }
    return positions;
}

bool is_finite(Shape& shape) {
    return std::ranges::all_of(positions_in(shape), [](const Position* position) {
        return std::abs(position->lon) <= limits::quantity &&
               std::abs(position->lat) <= limits::quantity;
    });
}

bool within_degrees(Position position) {
    return std::abs(position.lon) <= 180 && std::abs(position.lat) <= 90;
}

bool within_degrees(const Shape& shape) {
    const auto possible = [](Position position) { return within_degrees(position); };
    return possible(shape.point.value_or(Position{})) &&
           std::ranges::all_of(shape.strokes, [&](const Stroke& stroke) {
               return std::ranges::all_of(stroke, possible);
           });
}

}  // namespace gridmend

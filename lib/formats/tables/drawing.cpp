#include "formats/tables/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/limits.hpp"

namespace gridmend {

namespace {

/// Metres in a unit to the east and to the north, near `place`.
Position metres_per_unit(Position place, double unit_m) {
    if (unit_m > 0) return {unit_m, unit_m};
    const double north = 1000 * km_per_degree;
    return {north * std::max(std::cos(place.lat * std::numbers::pi / 180), 1e-6), north};
}

/// In metres, on the plane that touches the globe at `from`.
Position offset_of(Position to, Position from, double unit_m) {
    const Position scale = metres_per_unit(from, unit_m);
    const double east = unit_m > 0 ? to.lon - from.lon : wrap_longitude(to.lon - from.lon);
    return {east * scale.lon, (to.lat - from.lat) * scale.lat};
}

}  // namespace

double metres_between(Position a, Position b, double unit_m) {
    const Position offset = offset_of(b, a, unit_m);
    return std::hypot(offset.lon, offset.lat);
}

Drawing::Drawing(std::vector<Position> points, std::vector<Stroke> strokes, double unit_m,
                 const std::string& file)
    : points_(std::move(points)),
      strokes_(std::move(strokes)),
      unit_m_(unit_m),
      file_(file),
      index_(boxes(), file) {}

std::vector<Box> Drawing::boxes() {
    std::vector<Box> all;
    all.reserve(points_.size());
    for (const Position point : points_) all.push_back({point, point});
    for (int stroke = 0; stroke < std::ssize(strokes_); ++stroke) {
        const Stroke& vertices = strokes_[stroke];
        std::vector<double>& along = along_.emplace_back(1);
        for (int i = 0; i + 1 < std::ssize(vertices); ++i) {
            segments_.push_back({stroke, i});
            along.push_back(along.back() + metres_between(vertices[i], vertices[i + 1], unit_m_));
            all.push_back(box_around({vertices[i], vertices[i + 1]}));
        }
    }
    return all;
}

Drawing::Hit Drawing::nearest_on(const Segment& segment, Position place, double touch) const {
    const Position start = strokes_[segment.stroke][segment.start];
    const Position end = strokes_[segment.stroke][segment.start + 1];
    const Position scale = metres_per_unit(place, unit_m_);
    const Position a = offset_of(start, place, unit_m_);
    const double east = unit_m_ > 0 ? end.lon - start.lon : wrap_longitude(end.lon - start.lon);
    const Position way{east * scale.lon, (end.lat - start.lat) * scale.lat};
    const auto distance_at = [&](double share) {
        return std::hypot(a.lon + share * way.lon, a.lat + share * way.lat);
    };
    const double squared = way.lon * way.lon + way.lat * way.lat;
    const double vertex = distance_at(0) <= distance_at(1) ? 0 : 1;
    const bool at_vertex = distance_at(vertex) <= touch;
    const double share = at_vertex || squared == 0
                             ? vertex
                             : std::clamp(-(a.lon * way.lon + a.lat * way.lat) / squared, 0.0, 1.0);
    const std::vector<double>& along = along_[segment.stroke];
    return {.stroke = segment.stroke,
            .along = std::lerp(along[segment.start], along[segment.start + 1], share),
            .at_vertex = at_vertex,
            .distance = distance_at(share)};
}

std::vector<Drawing::Hit> Drawing::near(Position place, double radius, double touch) {
    const Position scale = metres_per_unit(place, unit_m_);
    const Position reach{radius / scale.lon, radius / scale.lat};
    const std::vector<int> found =
        index_.overlapping({{place.lon - reach.lon, place.lat - reach.lat},
                            {place.lon + reach.lon, place.lat + reach.lat}});
    if ((visited_ += found.size()) > limits::edits) {
        throw InputError({file_},
                         fmt::format("more pairs of lines and points lie close together than the "
                                     "limit of {}; lower the snap_m option",
                                     limits::edits));
    }
    std::vector<Hit> hits;
    const int points = static_cast<int>(points_.size());
    for (const int item : found) {
        const Hit hit =
            item < points
                ? Hit{.point = item, .distance = metres_between(place, points_[item], unit_m_)}
                : nearest_on(segments_[item - points], place, touch);
        if (hit.distance <= radius) hits.push_back(hit);
    }
    return hits;
}

}  // namespace gridmend

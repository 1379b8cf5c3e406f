#pragma once

#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// The length of a degree of latitude on a sphere of radius 6371 km.
constexpr double km_per_degree = 111.19492664455873;

/// The same meridian, from -180 to 180.
double wrap_longitude(double lon);

double great_circle_km(Position a, Position b);

/// The point `share` of the way from `a` to `b`, the short way round.
Position position_between(Position a, Position b, double share);

/// A rectangle with its sides along the axes.
struct Box {
    Position low;
    Position high;

    Position middle() const { return {(low.lon + high.lon) / 2, (low.lat + high.lat) / 2}; }
};

/// The least box around at least one position.
Box box_around(const std::vector<Position>& positions);

}  // namespace gridmend

#pragma once

#include <array>
#include <numbers>
#include <optional>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

constexpr double radians(double degrees) { return degrees * std::numbers::pi / 180; }

/// Kilometres from the centre of a spherical Earth, where no meridian is special.
using Point = std::array<double, 3>;

Point to_point(const Position& position);

struct Offset {
    double east_km = 0;
    double north_km = 0;
};

/// Where `to` lies on a flat map that keeps distances and bearings from `from` true.
Offset offset(const Position& from, const Position& to);

/// The place below the positions' centre of mass.
Position centre(const std::vector<Position>& positions);

/// Where the components are shaken: at a node, or at the middle of a link. Throws InputError if one
/// has no coordinates.
std::vector<Position> component_positions(const Network& network);

/// A node's Vs30, or the mean of those that a link's ends have.
std::optional<double> component_vs30(const Network& network, int component);

}  // namespace gridmend

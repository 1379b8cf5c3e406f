#pragma once

#include <span>

#include "formats/crews/road_lines.hpp"
#include "network/places.hpp"
#include "network/ways.hpp"

namespace gridmend {

/// The open roads as a graph, with access to each of `stops`, which are places.
///
/// Roads meet at a shared vertex, or where one ends within 2 m of another; others that cross are on
/// bridges. A place is reached from the nearest road, at a walk. It is out of reach if that road is
/// closed, or over 5 km away. `speed_kmh` is for roads with none of their own. `file` is for
/// errors.
Ways ways_along(const std::vector<Road>& roads, double speed_kmh, const Places& places,
                std::span<const int> stops, const std::string& file);

}  // namespace gridmend

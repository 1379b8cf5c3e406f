#include "hazard/sites.hpp"

#include <fmt/format.h>

#include <cmath>

#include "common/input_error.hpp"

namespace gridmend {

namespace {

constexpr double earth_radius_km = 6371.0088;

/// A link's two ends, or one node twice.
std::array<const Node*, 2> ends(const Network& network, int component) {
    const auto [is_link, index] = network.components()[component];
    const std::vector<Node>& nodes = network.nodes();
    if (!is_link) return {&nodes[index], &nodes[index]};
    return {&nodes[network.links()[index].from], &nodes[network.links()[index].to]};
}

}  // namespace

Point to_point(const Position& position) {
    const double lon = radians(position.lon);
    const double lat = radians(position.lat);
    const double from_axis = earth_radius_km * std::cos(lat);
    return {from_axis * std::cos(lon), from_axis * std::sin(lon), earth_radius_km * std::sin(lat)};
}

Offset offset(const Position& from, const Position& to) {
    const auto [x, east, z] = to_point({to.lon - from.lon, to.lat});
    const double lat = radians(from.lat);
    const double north = z * std::cos(lat) - x * std::sin(lat);
    const double up = z * std::sin(lat) + x * std::cos(lat);
    const double distance = earth_radius_km * std::atan2(std::hypot(east, north), up);
    const double bearing = std::atan2(east, north);
    return {distance * std::sin(bearing), distance * std::cos(bearing)};
}

Position centre(const std::vector<Position>& positions) {
    Point sum{};
    for (const Position& position : positions) {
        const Point point = to_point(position);
        for (int axis = 0; axis < 3; ++axis) sum[axis] += point[axis];
    }
    const auto [x, y, z] = sum;
    return {std::atan2(y, x) / radians(1), std::atan2(z, std::hypot(x, y)) / radians(1)};
}

std::vector<Position> component_positions(const Network& network) {
    std::vector<Position> positions;
    for (int component = 0; component < network.components().size(); ++component) {
        std::vector<Position> known;
        for (const Node* node : ends(network, component)) {
            if (node->position) known.push_back(*node->position);
        }
        if (known.empty()) {
            throw InputError(fmt::format(
                "component \"{}\" has no longitude and latitude; give the network coordinates, "
                "put a drawing on the map with network.place_at, or use hazard.kind = \"uniform\"",
                network.component_id(component)));
        }
        positions.push_back(centre(known));
    }
    return positions;
}

std::optional<double> component_vs30(const Network& network, int component) {
    const auto [from, to] = ends(network, component);
    if (from->vs30 && to->vs30) return (*from->vs30 + *to->vs30) / 2;
    return from->vs30 ? from->vs30 : to->vs30;
}

}  // namespace gridmend

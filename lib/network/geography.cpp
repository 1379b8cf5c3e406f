#include "network/geography.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gridmend {

double wrap_longitude(double lon) { return std::remainder(lon, 360); }

double great_circle_km(Position a, Position b) {
    constexpr double radian = std::numbers::pi / 180;
    const auto haversine = [](double degrees) {
        const double sine = std::sin(degrees * radian / 2);
        return sine * sine;
    };
    const double h = haversine(b.lat - a.lat) +
                     std::cos(a.lat * radian) * std::cos(b.lat * radian) * haversine(b.lon - a.lon);
    return 2 * std::asin(std::sqrt(std::clamp(h, 0.0, 1.0))) / radian * km_per_degree;
}

Position position_between(Position a, Position b, double share) {
    return {wrap_longitude(a.lon + share * wrap_longitude(b.lon - a.lon)),
            a.lat + share * (b.lat - a.lat)};
}

Box box_around(const std::vector<Position>& positions) {
    Box box{positions.front(), positions.front()};
    for (const Position p : positions) {
        box.low = {std::min(box.low.lon, p.lon), std::min(box.low.lat, p.lat)};
        box.high = {std::max(box.high.lon, p.lon), std::max(box.high.lat, p.lat)};
    }
    return box;
}

}  // namespace gridmend

#include "hazard/rupture.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend {

double typical_length_km(double magnitude) { return std::pow(10, 0.59 * magnitude - 2.44); }

double typical_width_km(double magnitude) { return std::pow(10, 0.32 * magnitude - 1.01); }

Distances distances(const Rupture& rupture, const Offset& site) {
    const double strike = radians(rupture.strike);
    const double along = site.east_km * std::sin(strike) + site.north_km * std::cos(strike);
    const double across = site.east_km * std::cos(strike) - site.north_km * std::sin(strike);
    const double beyond = std::max(std::abs(along) - rupture.length_km / 2, 0.0);

    // In a section across the strike, the rupture is a segment from (0, top) along (run, fall).
    const double run = std::cos(radians(rupture.dip));
    const double fall = std::sin(radians(rupture.dip));
    const double nearest = std::clamp(across * run - rupture.top_km * fall, 0.0, rupture.width_km);
    const double aside = across - std::clamp(across, 0.0, rupture.width_km * run);
    return {.rup = std::hypot(beyond, across - nearest * run, rupture.top_km + nearest * fall),
            .jb = std::hypot(beyond, aside),
            .x = across,
            .y0 = beyond};
}

}  // namespace gridmend

#pragma once

#include <optional>

#include "hazard/sites.hpp"

namespace gridmend {

/// Wells and Coppersmith's (1994) size of a rupture at depth, for all kinds of slip.
double typical_length_km(double magnitude);
double typical_width_km(double magnitude);

/// A rectangle that slips. The defaults are the paper's earthquake on the San Andreas fault.
struct Rupture {
    double magnitude = 6.9;  ///< Moment magnitude.
    double strike = 127;     ///< Degrees clockwise from north. The plane dips to its right.
    double dip = 90;         ///< Degrees below the horizontal.
    double rake = 180;       ///< Degrees: 0 or 180 for strike-slip, 90 reverse, -90 normal.
    double top_km = 0;       ///< Depth of the upper edge, Ztor.
    double length_km = typical_length_km(magnitude);
    double width_km = typical_width_km(magnitude);  ///< Down the dip.

    /// For an aftershock, the horizontal distance from its centroid to the main rupture, CRjb.
    std::optional<double> aftershock_km;
};

/// From a site to a rupture, in km.
struct Distances {
    double rup = 0;  ///< To the nearest point of the plane.
    double jb = 0;   ///< To the plane's projection on the surface (Joyner and Boore).
    double x = 0;    ///< Across the strike from the upper edge; positive on the hanging wall.
    std::optional<double> y0;  ///< Along the strike, beyond the nearer end.
};

/// `site` is measured from the point above the middle of the upper edge.
Distances distances(const Rupture& rupture, const Offset& site);

}  // namespace gridmend

#include "hazard/ask14.hpp"

#include <algorithm>
#include <cmath>

// Coefficients and terms carry the names and equation numbers of the paper. For PGA, a7, a11 and
// a45 are zero, and their terms are left out.

namespace gridmend {

namespace {

constexpr double m1 = 6.75, m2 = 5, c4 = 4.5;
constexpr double a1 = 0.587, a2 = -0.79, a3 = 0.275, a4 = -0.1, a5 = -0.41, a6 = 2.1541;
constexpr double a8 = -0.015, a10 = 1.735, a12 = -0.1, a13 = 0.6, a14 = -0.3, a15 = 1.1;
constexpr double a17 = -0.0072, a43 = 0.1, a44 = 0.05, a46 = -0.05;
constexpr double a2_hw = 0.2, h1 = 0.25, h2 = 1.5, h3 = -0.75;
constexpr double v_lin = 660, v1 = 1500, v_rock = 1180, b = -1.47, c = 2.4, n = 1.5;
constexpr double s1_inferred = 0.754, s2_inferred = 0.52, s1_measured = 0.741, s2_measured = 0.501;
constexpr double s3 = 0.47, s4 = 0.36, phi_amp = 0.4;

double square(double x) { return x * x; }

/// 0 up to `from`, 1 from `to` on, and linear between.
double ramp(double x, double from, double to) {
    return std::clamp((x - from) / (to - from), 0.0, 1.0);
}

/// f1, equations 2 to 4.
double magnitude_and_distance(double magnitude, double r_rup) {
    const double r = std::sqrt(square(r_rup) + square(1 + (c4 - 1) * ramp(magnitude, 4, 5)));
    const double m = std::max(magnitude, m2);
    return a1 + (magnitude > m1 ? a5 : a4) * (m - m1) + a8 * square(8.5 - m) +
           a6 * (magnitude - m) + (a2 + a3 * (m - m1)) * std::log(r) + a17 * r_rup;
}

/// Equations 5 and 6.
double style_of_faulting(const Rupture& rupture) {
    const bool normal = rupture.rake > -150 && rupture.rake < -30;
    return normal ? a12 * ramp(rupture.magnitude, 4, 5) : 0;
}

/// f4, equations 10 to 15.
double hanging_wall(const Rupture& rupture, const Distances& r) {
    if (r.x < 0 || rupture.dip >= 90 || rupture.magnitude <= 5.5) return 0;
    const double excess = rupture.magnitude - 6.5;
    const double across = r.x / (rupture.width_km * std::cos(radians(rupture.dip)));
    const double t1 = (90 - std::max(rupture.dip, 30.0)) / 45;
    const double t2 = 1 + a2_hw * excess - (1 - a2_hw) * square(std::min(excess, 0.0));
    const double t3 = across < 1 ? h1 + h2 * across + h3 * square(across) : ramp(across, 3, 1);
    const double t4 = std::max(1 - square(rupture.top_km) / 100, 0.0);
    const double t5 = r.y0 ? ramp(*r.y0 - r.x * std::tan(radians(20)), 5, 0) : ramp(r.jb, 30, 0);
    return a13 * t1 * t2 * t3 * t4 * t5;
}

/// All terms that do not depend on the soil, with f6 (depth) and f11 (aftershocks).
double source_and_path(const Rupture& rupture, const Distances& r) {
    const double depth = a15 * ramp(rupture.top_km, 0, 20);
    const double aftershock = rupture.aftershock_km ? a14 * ramp(*rupture.aftershock_km, 15, 5) : 0;
    return magnitude_and_distance(rupture.magnitude, r.rup) + style_of_faulting(rupture) +
           hanging_wall(rupture, r) + depth + aftershock;
}

double linear_response(double vs30) { return (a10 + b * n) * std::log(std::min(vs30, v1) / v_lin); }

struct SoilResponse {
    double term;   ///< f5, equations 7 to 9.
    double slope;  ///< Of `term` against the logarithm of the rock's PGA, equation 30.
};

SoilResponse soil_response(double vs30, double rock_pga) {
    if (vs30 >= v_lin) return {linear_response(vs30), 0};
    const double soft = rock_pga + c * std::pow(vs30 / v_lin, n);
    const double stiff = rock_pga + c;
    return {a10 * std::log(vs30 / v_lin) + b * std::log(soft / stiff),
            b * rock_pga * (1 / soft - 1 / stiff)};
}

/// f10, equations 17 and 18.
double soil_depth(const Soil& soil) {
    if (!soil.z1_km) return 0;
    const auto shape = [](double speed) { return std::pow(speed, 4) + std::pow(610, 4); };
    const double usual_km = 0.001 * std::pow(shape(soil.vs30) / shape(1360), -7.67 / 4);
    const double slope = a43 + (a44 - a43) * ramp(soil.vs30, 150, 250) -
                         a44 * ramp(soil.vs30, 250, 400) + a46 * ramp(soil.vs30, 400, 700);
    return slope * std::log((*soil.z1_km + 0.01) / (usual_km + 0.01));
}

}  // namespace

GroundMotion ask14(const Rupture& rupture, const Distances& distances, const Soil& soil) {
    const double source = source_and_path(rupture, distances);
    const auto [response, slope] =
        soil_response(soil.vs30, std::exp(source + linear_response(v_rock)));

    // Equations 24 to 29.
    const double s1 = soil.vs30_measured ? s1_measured : s1_inferred;
    const double s2 = soil.vs30_measured ? s2_measured : s2_inferred;
    const double phi_linear = s1 + (s2 - s1) * ramp(rupture.magnitude, 4, 6);
    const double tau_linear = s3 + (s4 - s3) * ramp(rupture.magnitude, 5, 7);
    const double rock_variance = square(phi_linear) - square(phi_amp);
    return {.ln_median = source + response + soil_depth(soil),
            .tau = tau_linear * (1 + slope),
            .phi = std::sqrt(rock_variance * square(1 + slope) + square(phi_amp))};
}

}  // namespace gridmend

#include "hazard/correlated_field.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend {

namespace {

constexpr int waves = 512;
constexpr double turn = 2 * std::numbers::pi;

struct Wave {
    Point turns_per_km;
    double phase;  ///< Turns.
    double amplitude;
};

Wave draw_wave(double range_km, RandomStream& random) {
    // The floor keeps phases within the range of `cos_turns`.
    const double divisor = std::max(std::abs(random.normal()), 1e-6) * turn * range_km / 3;
    Wave wave{};
    for (double& part : wave.turns_per_km) part = random.normal() / divisor;
    wave.phase = random.uniform();
    wave.amplitude = std::sqrt(2 * random.exponential() / waves);
    return wave;
}

/// The cosine to 4e-6, for up to 2^51 turns. Unlike std::cos, it lets the caller's loop vectorise.
double cos_turns(double turns) {
    constexpr double rounder = 0x1.8p52;
    const double whole = (turns + rounder) - rounder;
    const double x = turn * (0.25 - std::abs(turns - whole));
    const double xx = x * x;
    return x * (1 + xx * (-1.0 / 6 + xx * (1.0 / 120 + xx * (-1.0 / 5040 + xx * (1.0 / 362880)))));
}

}  // namespace

std::vector<double> correlated_field(const std::vector<Point>& points, double range_km,
                                     RandomStream& random) {
    std::vector<double> field(points.size());
    for (int count = 0; count < waves; ++count) {
        const auto [k, phase, amplitude] = draw_wave(range_km, random);
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Point& p = points[i];
            field[i] += amplitude * cos_turns(phase + k[0] * p[0] + k[1] * p[1] + k[2] * p[2]);
        }
    }
    return field;
}

}  // namespace gridmend

#pragma once

#include <array>
#include <span>
#include <vector>

#include "work/law.hpp"

namespace gridmend {

/// Any law of work, in one form that the kernel can draw from.
///
/// A draw is a side of the median, and a chance v below 1/2 of work that is farther out on that
/// side. The logarithm of the work is a smooth function of sqrt(-ln v) for all our laws, begun or
/// not, and so is a short polynomial on each side.
struct WorkCurves {
    static constexpr int terms = 10;
    static constexpr int chance_bits = 23;  ///< v is an odd number over 2^25.

    /// x = sqrt(-ln v) * stretch + shift runs from -1 to 1.
    static constexpr double stretch = 2 / (4.1627731 - 0.8325546);
    static constexpr double shift = -1 - 0.8325546 * stretch;

    /// log2 of the work over its mean, by powers of x, the highest first.
    struct Curve {
        std::array<float, terms> below{};
        std::array<float, terms> above{};
    };

    WorkCurves() = default;
    explicit WorkCurves(std::span<const WorkLeft> work);

    std::vector<Curve> curves;
    std::vector<int> of_job;  ///< Empty if all work is exponential.
    double most = 40;         ///< No draw is this many times its mean.
};

}  // namespace gridmend

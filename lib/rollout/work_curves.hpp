#pragma once

#include <array>
#include <span>
#include <vector>

#include "work/law.hpp"

namespace gridmend {

/// Any law of work, in one form that the kernel can draw from without a logarithm.
///
/// A draw is a side of the median, and a chance v below 1/2 of work that is farther out on that
/// side. Within each octave of v, the work is a short polynomial. So the exponent of a float picks
/// the coefficients, and its mantissa is the argument.
struct WorkCurves {
    static constexpr int terms = 5;
    static constexpr int octaves = 16;
    static constexpr int chance_bits = 23;  ///< v is an odd number over 2^24.
    static constexpr int least_chance =
        1 << (chance_bits - octaves);  ///< In those units. Rarer draws count as this.

    /// For each power of x, the highest first, its coefficient in each piece. x is the mantissa
    /// less 3/2. The value is the work over its mean.
    struct Curve {
        alignas(64) std::array<std::array<float, 2 * octaves>, terms> pieces;
    };

    /// The piece of the octave from 2^`exponent` units. It is a float's last four exponent bits.
    static constexpr int piece(bool above, int exponent) {
        return (above ? octaves : 0) + (exponent + 127) % octaves;
    }

    WorkCurves() = default;
    explicit WorkCurves(std::span<const WorkLeft> work);

    std::vector<Curve> curves;
    std::vector<int> of_job;  ///< Empty if all work is exponential.
    double most = 40;         ///< No draw is this many times its mean.
};

}  // namespace gridmend

#pragma once

namespace gridmend {

/// How long does this repair take? A law is of the work over its mean, so its own mean is 1.
struct WorkLaw {
    enum class Kind { exponential };

    Kind kind = Kind::exponential;

    /// The work that is exceeded with this `chance`.
    double quantile(double chance) const;
};

}  // namespace gridmend

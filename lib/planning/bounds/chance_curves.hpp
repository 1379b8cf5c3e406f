#pragma once

#include <functional>
#include <vector>

#include "planning/bounds/linear_program.hpp"

namespace gridmend {

/// A linear program over chances that change with time, from day 0, when all are 0, to a last day.
///
/// It keeps two averages of a curve for each stretch of time, weighted towards its start and
/// towards its end. Every inequality on curves implies one on those averages, exactly: a slope is
/// averaged under a hat function, and integrated by parts. So the coarse grid loosens a bound but
/// never falsifies it.
class ChanceCurves {
  public:
    struct Curve {
        int first = -1;  ///< Of its variables.
    };

    struct Part {
        Curve curve;
        double factor;
    };
    using Sum = std::vector<Part>;
    using OfDay = std::function<double(double day)>;

    /// Stretches grow longer after about `early_days`.
    ChanceCurves(double early_days, double last_day);

    /// A curve that is never above `limit`.
    Curve add(const OfDay& limit);

    /// On every day, `sum` is at most `per_day` times the day.
    void require(const Sum& sum, double per_day = 0);

    /// On every day, the slope of `curve` is at most `sum` + `more`.
    void require_slope(Curve curve, const Sum& sum, double more = 0);

    void require_rising(Curve curve);

    /// A value that the integral over all days of `whole` - `sum` is never below, if that
    /// difference is never negative.
    double bound_on_rest(double whole, const Sum& sum, int steps);

  private:
    static constexpr int stretches = 20;
    static constexpr int averages = 2 * stretches;

    double weight(int average) const { return (days_[average / 2 + 1] - days_[average / 2]) / 2; }
    double mean_of(const OfDay& function, int average) const;

    std::vector<double> days_;
    LinearProgram program_;
};

}  // namespace gridmend

#include "planning/bounds/chance_curves.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend {

ChanceCurves::ChanceCurves(double early_days, double last_day) {
    for (int k = 0; k <= stretches; ++k)
        days_.push_back(early_days * std::expm1(std::log1p(last_day / early_days) * k / stretches));
}

/// By the midpoint rule.
double ChanceCurves::mean_of(const OfDay& function, int average) const {
    constexpr int points = 16;
    double sum = 0;
    for (int i = 0; i < points; ++i) {
        const double along = (i + 0.5) / points;
        sum += (average % 2 == 0 ? 1 - along : along) *
               function(days_[average / 2] + 2 * along * weight(average));
    }
    return 2 * sum / points;
}

ChanceCurves::Curve ChanceCurves::add(const OfDay& limit) {
    const Curve curve{program_.variables()};
    for (int i = 0; i < averages; ++i) program_.add_variable(mean_of(limit, i));
    return curve;
}

void ChanceCurves::require(const Sum& sum, double per_day) {
    std::vector<LinearProgram::Term> terms;
    for (int i = 0; i < averages; ++i, terms.clear()) {
        for (const auto& [curve, factor] : sum) terms.push_back({curve.first + i, factor});
        program_.require(terms, per_day * (days_[i / 2] + weight(i) * (1 + i % 2) * 2 / 3));
    }
}

void ChanceCurves::require_slope(Curve curve, const Sum& sum, double more) {
    std::vector<LinearProgram::Term> terms;
    for (int middle = 0; middle < averages; middle += 2, terms.clear()) {
        for (int i = std::max(0, middle - 2); i < middle + 2; ++i)
            terms.push_back({curve.first + i, i < middle ? -0.5 : 0.5});
        double most = 0;
        for (int i = std::max(0, middle - 1); i <= middle; ++i) {
            for (const auto& [other, factor] : sum)
                terms.push_back({other.first + i, -factor * weight(i)});
            most += more * weight(i);
        }
        program_.require(terms, most);
    }
}

void ChanceCurves::require_rising(Curve curve) {
    for (int i = curve.first + 1; i < curve.first + averages; ++i)
        program_.require(std::vector<LinearProgram::Term>{{i - 1, 1}, {i, -1}}, 0);
}

double ChanceCurves::bound_on_rest(double whole, const Sum& sum, int steps) {
    for (const auto& [curve, factor] : sum) {
        for (int i = 0; i < averages; ++i) program_.add_cost(curve.first + i, -factor * weight(i));
    }
    constexpr double room_for_the_midpoint_rule = 1 - 1e-3;
    return (whole * days_.back() + program_.bound(steps)) * room_for_the_midpoint_rule;
}

}  // namespace gridmend

#include "rollout/work_curves.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace gridmend {

namespace {

using Series = std::array<double, WorkCurves::terms>;

/// The polynomial that agrees with `value` at Chebyshev's points, through Newton's form.
template <class Value>
std::array<float, WorkCurves::terms> fit_series(Value value) {
    constexpr int terms = WorkCurves::terms;
    Series x, differences, powers{};
    for (int i = 0; i < terms; ++i) {
        x[i] = std::cos(std::numbers::pi * (i + 0.5) / terms);
        differences[i] = value(x[i]);
    }
    for (int step = 1; step < terms; ++step) {
        for (int i = terms - 1; i >= step; --i) differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - step]);
    }
    for (int i = terms - 1; i >= 0; --i) {
        for (int power = terms - 1; power > 0; --power) powers[power] = powers[power - 1] - x[i] * powers[power];
        powers[0] = differences[i] - x[i] * powers[0];
    }
    std::array<float, terms> series;
    std::ranges::transform(powers, series.rbegin(), [](double term) { return static_cast<float>(term); });
    return series;
}

WorkCurves::Curve curve_of(const WorkLeft& work) {
    if (work.law().spread() == 0) return {};
    const double mean = work.mean();
    const auto side = [&](bool above) {
        return fit_series([&](double x) {
            const double root = (x - WorkCurves::shift) / WorkCurves::stretch, chance = std::exp(-root * root);
            return std::log2(work.quantile(above ? chance : 1 - chance) / mean);
        });
    };
    return {side(false), side(true)};
}

}  // namespace

WorkCurves::WorkCurves(std::span<const WorkLeft> work) {
    std::map<std::pair<WorkLaw::Kind, double>, int> fresh;
    for (const WorkLeft& left : work) {
        int curve = static_cast<int>(curves.size());
        if (left.is_fresh()) curve = fresh.try_emplace({left.law().kind(), left.law().spread()}, curve).first->second;
        of_job.push_back(curve);
        if (curve < curves.size()) continue;
        curves.push_back(curve_of(left));
        const auto& above = curves.back().above;
        most = std::max(most, 2 * std::exp2(std::accumulate(above.begin(), above.end(), 0.0)));
    }
}

}  // namespace gridmend

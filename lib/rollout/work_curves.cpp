#include "rollout/work_curves.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace gridmend {

namespace {

/// The polynomial that agrees with `value` at Chebyshev's points from -`reach` to `reach`, through
/// Newton's form. The lowest power is first.
template <int Terms, class Value>
std::array<double, Terms> fit_series(double reach, Value value) {
    static const auto points = [] {
        std::array<double, Terms> all;
        for (int i = 0; i < Terms; ++i) all[i] = std::cos(std::numbers::pi * (i + 0.5) / Terms);
        return all;
    }();
    std::array<double, Terms> differences, powers{};
    for (int i = 0; i < Terms; ++i) differences[i] = value(reach * points[i]);
    for (int step = 1; step < Terms; ++step) {
        for (int i = Terms - 1; i >= step; --i)
            differences[i] =
                (differences[i] - differences[i - 1]) / (reach * (points[i] - points[i - step]));
    }
    for (int i = Terms - 1; i >= 0; --i) {
        for (int power = Terms - 1; power > 0; --power)
            powers[power] = powers[power - 1] - reach * points[i] * powers[power];
        powers[0] = differences[i] - reach * points[i] * powers[0];
    }
    return powers;
}

/// A law's quantiles can be slow, so few are taken: the logarithm of the work is a smooth function
/// of sqrt(-ln v) for all our laws, begun or not. The pieces are fitted to that.
void fit_side(const WorkLeft& work, bool above, WorkCurves::Curve& curve) {
    constexpr int octaves = WorkCurves::octaves, bits = WorkCurves::chance_bits;
    const double low = std::sqrt(std::numbers::ln2),
                 high = std::sqrt((octaves + 1) * std::numbers::ln2);
    const double middle = (low + high) / 2, mean = work.mean();
    const auto smooth = fit_series<10>(high - middle, [&](double x) {
        const double chance = std::exp(-(x + middle) * (x + middle));
        return std::log(work.quantile(above ? chance : 1 - chance) / mean);
    });
    for (int exponent = bits - octaves; exponent < bits; ++exponent) {
        const auto series = fit_series<WorkCurves::terms>(0.5, [&](double x) {
            const double at =
                std::sqrt(-std::log(std::ldexp(x + 1.5, exponent - bits - 1))) - middle;
            return std::exp(
                std::accumulate(smooth.rbegin(), smooth.rend(), 0.0,
                                [&](double sum, double term) { return sum * at + term; }));
        });
        for (int power = 0; power < series.size(); ++power) {
            curve.pieces[series.size() - 1 - power][WorkCurves::piece(above, exponent)] =
                static_cast<float>(series[power]);
        }
    }
}

}  // namespace

WorkCurves::WorkCurves(std::span<const WorkLeft> work) {
    std::map<std::pair<WorkLaw::Kind, double>, int> fresh;
    for (const WorkLeft& left : work) {
        int number = static_cast<int>(curves.size());
        if (left.is_fresh())
            number =
                fresh.try_emplace({left.law().kind(), left.law().spread()}, number).first->second;
        of_job.push_back(number);
        if (number < curves.size()) continue;
        Curve& curve = curves.emplace_back();
        curve.pieces.back().fill(1);
        if (left.law().spread() == 0) continue;
        for (const bool above : {false, true}) fit_side(left, above, curve);
        most = std::max(most, 4.0 * std::ranges::max(curve.pieces.back()));
    }
}

}  // namespace gridmend

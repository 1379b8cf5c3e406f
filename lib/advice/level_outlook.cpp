#include "advice/level_outlook.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "recovery/metrics.hpp"

namespace gridmend {

LevelOutlook::LevelOutlook(const std::vector<std::vector<Course::Level>>& levels, int layer) {
    const bool is_a_sum = layer == all_layers &&
                          std::ranges::max(levels.front(), {}, &Course::Level::layer).layer > 0;
    for (const std::vector<Course::Level>& own : levels)
        curves_.push_back(
            layer_curve(own, layer, is_a_sum ? &Course::Level::weighted : &Course::Level::served));
}

template <class Value>
Outlook LevelOutlook::over_futures(Value value) const {
    std::vector<double> values(curves_.size());
    std::ranges::transform(curves_, values.begin(), value);
    return outlook_of(std::move(values));
}

double LevelOutlook::dark() const {
    const Outlook dark = over_futures(
        [](const LayerCurve& curve) { return dark_after(curve.restored, curve.total, 0); });
    // The mean of equal values need not be that value to the last bit.
    return std::abs(dark.mean - dark.low) <= 1e-9 * dark.low ? dark.low : dark.mean;
}

Outlook LevelOutlook::outage() const {
    return over_futures(
        [](const LayerCurve& curve) { return measure(curve.restored, curve.total, {}, 1).outage; });
}

Outlook LevelOutlook::day_of(double share) const {
    return over_futures(
        [&](const LayerCurve& curve) { return day_of_share(curve.restored, curve.total, share); });
}

std::vector<Outlook> LevelOutlook::served(double last_day, int steps) const {
    std::vector<Outlook> points;
    for (int step = 0; step <= steps; ++step) {
        const double day = last_day * step / steps;
        points.push_back(over_futures([&](const LayerCurve& curve) {
            return curve.total - dark_after(curve.restored, curve.total, day);
        }));
    }
    return points;
}

}  // namespace gridmend

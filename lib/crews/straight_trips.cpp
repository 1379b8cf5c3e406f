#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <queue>

#include "crews/trips.hpp"
#include "network/geography.hpp"

namespace gridmend {

namespace {

/// On the unit sphere.
using SpherePoint = std::array<double, 3>;

double squared_chord(const SpherePoint& a, const SpherePoint& b) {
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return x * x + y * y + z * z;
}

class StraightTrips final : public Trips {
  public:
    StraightTrips(const std::vector<std::optional<Position>>& positions, double speed_kmh)
        : days_per_radian_(km_per_degree / radians_per_degree / speed_kmh / 24) {
        for (const std::optional<Position>& position : positions) {
            const double lon = position.value_or(Position{}).lon * radians_per_degree;
            const double lat = position.value_or(Position{}).lat * radians_per_degree;
            points_.push_back(
                {std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)});
            placed_.push_back(position.has_value());
        }
    }

    /// The arc of a chord c is 2 asin(c / 2). Two terms of that are right to 10^-8 up to 240 km.
    double days(int from, int to) const override {
        const double squared = squared_chord(points_[from], points_[to]),
                     chord = std::sqrt(squared);
        return days_per_radian_ * (squared < 1.4e-3 ? chord * (1 + squared / 24)
                                                    : 2 * std::asin(std::min(1.0, chord / 2)));
    }

    int region(int place) const override { return placed_[place] ? 0 : -1; }

    /// Sweeps outwards along the axis of the widest spread, until that alone is too far.
    std::vector<std::vector<int>> nearest(std::span<const int> places, int count) const override {
        const int axis = widest_axis(places), size = static_cast<int>(places.size());
        std::vector<std::pair<SpherePoint, int>> sorted;
        sorted.reserve(size);
        for (int i = 0; i < size; ++i) sorted.emplace_back(points_[places[i]], i);
        std::ranges::stable_sort(sorted, {}, [&](const auto& entry) { return entry.first[axis]; });

        std::vector<std::vector<int>> lists(size);
        for (int i = 0; i < size; ++i) {
            const SpherePoint& here = sorted[i].first;
            std::priority_queue<std::pair<double, int>> best;
            const auto consider = [&](int other) {
                if (other < 0 || other >= size) return false;
                const auto& [point, number] = sorted[other];
                const double gap = point[axis] - here[axis], squared = squared_chord(here, point);
                if (best.size() == count) {
                    if (gap * gap >= best.top().first) return false;
                    if (squared >= best.top().first) return true;
                    best.pop();
                }
                best.emplace(squared, number);
                return true;
            };
            for (int step = 1;; ++step) {
                const bool below = consider(i - step);
                if (!consider(i + step) && !below) break;
            }
            for (; !best.empty(); best.pop()) lists[sorted[i].second].push_back(best.top().second);
        }
        return lists;
    }

  private:
    static constexpr double radians_per_degree = std::numbers::pi / 180;

    int widest_axis(std::span<const int> places) const {
        SpherePoint spread{};
        for (const int place : places) {
            for (int axis = 0; axis < 3; ++axis)
                spread[axis] += std::abs(points_[place][axis] - points_[places.front()][axis]);
        }
        return static_cast<int>(std::ranges::max_element(spread) - spread.begin());
    }

    double days_per_radian_;
    std::vector<SpherePoint> points_;
    std::vector<bool> placed_;
};

}  // namespace

std::shared_ptr<const Trips> straight_trips(const std::vector<std::optional<Position>>& positions,
                                            double speed_kmh) {
    return std::make_shared<StraightTrips>(positions, speed_kmh);
}

}  // namespace gridmend

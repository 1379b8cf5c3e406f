#include <algorithm>
#include <atomic>
#include <limits>
#include <mutex>
#include <numeric>
#include <queue>

#include "common/disjoint_sets.hpp"
#include "crews/trips.hpp"

namespace gridmend {

namespace {

/// A *stop* is a vertex that gives access to a place.
class TripsAlong final : public Trips {
  public:
    explicit TripsAlong(Ways ways)
        : ways_(std::move(ways)), first_way_(ways_.vertices + 1), stop_at_(ways_.vertices, -1) {
        std::ranges::stable_sort(ways_.ways, {}, &Ways::Way::from);
        DisjointSets joined(ways_.vertices);
        for (const Ways::Way& way : ways_.ways) {
            ++first_way_[way.from + 1];
            joined.join(way.from, way.to);
        }
        std::partial_sum(first_way_.begin(), first_way_.end(), first_way_.begin());
        for (const auto& [vertex, extra] : ways_.access) {
            regions_.push_back(vertex < 0 ? -1 : joined.find(vertex));
            if (vertex >= 0 && stop_at_[vertex] < 0) stop_at_[vertex] = stops_++;
        }
        rows_ = std::vector<Row>(stops_);
    }

    double days(int from, int to) const override {
        if (from == to) return 0;
        const Ways::Access &start = ways_.access[from], &end = ways_.access[to];
        Row& row = rows_[stop_at_[start.vertex]];
        if (!row.ready.load(std::memory_order_acquire)) {
            std::call_once(row.finding, [&] { row.days = days_from(start.vertex); });
            row.ready.store(true, std::memory_order_release);
        }
        return start.days + row.days[stop_at_[end.vertex]] + end.days;
    }

    int region(int place) const override { return regions_[place]; }

  private:
    struct Row {
        std::atomic<bool> ready;  ///< Quicker to ask than `finding`.
        std::once_flag finding;
        std::vector<double> days;  ///< Per stop.
    };

    std::span<const Ways::Way> ways_from(int vertex) const {
        return std::span(ways_.ways)
            .subspan(first_way_[vertex], first_way_[vertex + 1] - first_way_[vertex]);
    }

    std::vector<double> days_from(int start) const {
        std::vector<double> days(stops_, std::numeric_limits<double>::infinity());
        days[stop_at_[start]] = 0;
        if (!ways_.as_listed || ways_from(start).size() + 1 < stops_) search(start, days);
        if (!ways_.as_listed) return days;
        for (const Ways::Way& way : ways_from(start)) days[stop_at_[way.to]] = way.days;
        return days;
    }

    /// Dijkstra's, first by the days on ways of last resort.
    void search(int start, std::vector<double>& days) const {
        using Cost = std::pair<double, double>;
        using Entry = std::pair<Cost, int>;
        std::vector<Cost> least(ways_.vertices, {std::numeric_limits<double>::infinity(), 0});
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
        frontier.emplace(least[start] = {0, 0}, start);
        while (!frontier.empty()) {
            const auto [cost, vertex] = frontier.top();
            frontier.pop();
            if (cost != least[vertex]) continue;
            if (stop_at_[vertex] >= 0) days[stop_at_[vertex]] = cost.second;
            for (const Ways::Way& way : ways_from(vertex)) {
                const Cost through{cost.first + (way.last_resort ? way.days : 0),
                                   cost.second + way.days};
                if (through < least[way.to]) frontier.emplace(least[way.to] = through, way.to);
            }
        }
    }

    Ways ways_;
    std::vector<int> first_way_;  ///< Per vertex, and one more.
    std::vector<int> stop_at_;    ///< Per vertex, or -1.
    std::vector<int> regions_;    ///< Per place.
    int stops_ = 0;
    mutable std::vector<Row> rows_;  ///< Per stop.
};

}  // namespace

std::shared_ptr<const Trips> trips_along(Ways ways) {
    return std::make_shared<TripsAlong>(std::move(ways));
}

}  // namespace gridmend

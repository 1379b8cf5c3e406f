#include "service/connectivity.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

#include "service/service.hpp"

namespace gridmend {

namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// Dijkstra's search from the supply, for costs on jobs. `extend(cost, job)` is the cost of a path
/// once it includes the job. Calls `reach(vertex, from, cost)` once for each vertex with a path.
template <class Extend, class Reach>
void search(const DamageGraph& graph, Extend extend, Reach reach) {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
    std::vector<char> reached(graph.vertices());
    reached[graph.supply()] = 1;
    frontier.emplace(0, graph.supply());
    while (!frontier.empty()) {
        const auto [cost, from] = frontier.top();
        frontier.pop();
        for (const int vertex : graph.neighbours(from)) {
            if (std::exchange(reached[vertex], 1) != 0) continue;
            const double through = graph.is_job(vertex) ? extend(cost, vertex) : cost;
            reach(vertex, from, through);
            frontier.emplace(through, vertex);
        }
    }
}

/// Of the paths that `search` finds.
template <class Extend>
Forest forest_by(const DamageGraph& graph, Extend extend) {
    Forest forest{std::vector<int>(graph.jobs(), -1), std::vector<double>(graph.jobs()), {}};
    std::vector<int> nearest_job(graph.vertices(), -1);
    search(graph, extend, [&](int vertex, int from, double /*cost*/) {
        nearest_job[vertex] = graph.is_job(vertex) ? vertex : nearest_job[from];
        forest.demand[nearest_job[vertex]] += graph.demand(vertex);
        if (!graph.is_job(vertex)) return;
        forest.parent[vertex] = nearest_job[from];
        forest.top_down.push_back(vertex);
    });
    for (int job = 0; job < graph.jobs(); ++job) {
        if (nearest_job[job] < 0) forest.top_down.push_back(job);
    }
    return forest;
}

class Connectivity final : public Service {
  public:
    std::vector<Restored> restorations(const DamageGraph& graph,
                                       std::span<const double> done) const override {
        const std::vector<double> days = power_days(graph, done);
        std::vector<Restored> loads;
        for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
            if (graph.demand(vertex) > 0) loads.push_back({days[vertex], graph.demand(vertex)});
        }
        return loads;
    }
};

}  // namespace

const Service& connectivity() {
    static const Connectivity service;
    return service;
}

std::vector<double> Forest::downstream_demand() const {
    std::vector<double> behind = demand;
    std::for_each(top_down.rbegin(), top_down.rend(), [&](int job) {
        if (parent[job] >= 0) behind[parent[job]] += behind[job];
    });
    return behind;
}

Forest cheapest_forest(const DamageGraph& graph, std::span<const double> work) {
    return forest_by(graph, [&](double cost, int job) { return cost + work[job]; });
}

Forest earliest_forest(const DamageGraph& graph, std::span<const double> done) {
    return forest_by(graph, [&](double day, int job) { return std::max(day, done[job]); });
}

std::vector<double> power_days(const DamageGraph& graph, std::span<const double> done) {
    std::vector<double> days(graph.vertices(), never);
    days[graph.supply()] = 0;
    search(
        graph, [&](double day, int job) { return std::max(day, done[job]); },
        [&](int vertex, int /*from*/, double day) { days[vertex] = day; });
    return days;
}

}  // namespace gridmend

// Needs may form circles: the plant needs water, and the pumps need power. So all start as met, and
// what fails is struck out, or put off, until nothing is.

#include "service/needs.hpp"
#include "common/disjoint_sets.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace gridmend {

const std::vector<char>& Reach::served(std::span<const char> broken) {
    fails_.assign(broken.begin(), broken.end());
    fails_.resize(graph_->vertices());
    for (bool struck = true; std::exchange(struck, false);) {
        served_.assign(fails_.size(), 0);
        served_[graph_->supply()] = 1;
        found_.assign(1, graph_->supply());
        for (std::size_t next = 0; next < found_.size(); ++next) {
            for (const int vertex : graph_->neighbours(found_[next])) {
                if (fails_[vertex] == 0 && std::exchange(served_[vertex], 1) == 0)
                    found_.push_back(vertex);
            }
        }
        for (const DamageGraph::Need& need : graph_->needs()) {
            if (served_[need.vertex] == 0 || is_met(need, served_)) continue;
            fails_[need.vertex] = 1;
            struck = true;
        }
    }
    return served_;
}

Feeds::Feeds(const DamageGraph& graph, std::span<const double> done) : graph_(graph) {
    std::vector<double> works_from(done.begin(), done.end());
    works_from.resize(graph.vertices());
    for (bool later = true; std::exchange(later, false);) {
        search(works_from);
        for (const DamageGraph::Need& need : graph.needs()) {
            const double met = days_[first_served(need)];
            later |= met > days_[need.vertex];
            works_from[need.vertex] = std::max(works_from[need.vertex], met);
        }
    }
}

/// Dijkstra's search, for the least over all paths of the last day on the path.
void Feeds::search(const std::vector<double>& works_from) {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
    days_.assign(graph_.vertices(), std::numeric_limits<double>::infinity());
    from_.assign(graph_.vertices(), -1);
    frontier.emplace(days_[graph_.supply()] = 0, graph_.supply());
    while (!frontier.empty()) {
        const auto [day, from] = frontier.top();
        frontier.pop();
        for (const int vertex : graph_.neighbours(from)) {
            if (from_[vertex] >= 0 || vertex == graph_.supply()) continue;
            from_[vertex] = from;
            frontier.emplace(days_[vertex] = std::max(day, works_from[vertex]), vertex);
        }
    }
}

int Feeds::first_served(const DamageGraph::Need& need) const {
    return std::ranges::min(need.any_of, {}, [&](int vertex) { return days_[vertex]; });
}

std::vector<int> Feeds::jobs_behind(std::vector<int> vertices) {
    seen_by_.resize(graph_.vertices());
    ++calls_;
    std::vector<int> jobs;
    while (!vertices.empty()) {
        int vertex = vertices.back();
        vertices.pop_back();
        for (; vertex >= 0 && std::exchange(seen_by_[vertex], calls_) != calls_;
             vertex = from_[vertex]) {
            if (graph_.is_job(vertex)) jobs.push_back(vertex);
            for (const auto& need : needs_of(graph_, vertex))
                vertices.push_back(first_served(need));
        }
    }
    return jobs;
}

bool may_have_a_circle(const DamageGraph& graph) {
    if (graph.needs().empty()) return false;
    DisjointSets parts(graph.vertices());
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        for (const int next : graph.neighbours(vertex)) {
            if (vertex != graph.supply() && next != graph.supply()) parts.join(vertex, next);
        }
    }
    std::set<std::pair<int, int>> waits;
    for (const auto& [vertex, any_of] : graph.needs()) {
        for (const int other : any_of) waits.emplace(parts.find(vertex), parts.find(other));
    }
    for (std::size_t before = 0; std::exchange(before, waits.size()) != waits.size();) {
        std::set<int> waiting;
        for (const auto& [part, other] : waits) waiting.insert(part);
        std::erase_if(waits, [&](const auto& wait) { return !waiting.contains(wait.second); });
    }
    return !waits.empty();
}

}  // namespace gridmend

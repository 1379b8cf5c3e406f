#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "service/damage_graph.hpp"

namespace gridmend {

/// `served` is per vertex.
inline bool is_met(const DamageGraph::Need& need, const std::vector<char>& served) {
    return std::ranges::any_of(need.any_of, [&](int vertex) { return served[vertex] != 0; });
}

inline std::span<const DamageGraph::Need> needs_of(const DamageGraph& graph, int vertex) {
    return {std::ranges::lower_bound(graph.needs(), vertex, {}, &DamageGraph::Need::vertex),
            std::ranges::upper_bound(graph.needs(), vertex, {}, &DamageGraph::Need::vertex)};
}

/// Whether some parts, which meet only at the supply, may need each other or themselves.
bool may_have_a_circle(const DamageGraph& graph);

/// Finds the vertices that are served, whatever the ratings. It belongs to one thread.
class Reach {
  public:
    /// `graph` must outlive it.
    explicit Reach(const DamageGraph& graph) : graph_(&graph) {}

    /// Per vertex, until the next call. `broken` is per job.
    const std::vector<char>& served(std::span<const char> broken);

  private:
    const DamageGraph* graph_;
    std::vector<char> fails_;
    std::vector<char> served_;
    std::vector<int> found_;
};

/// How each vertex first gets power, if each job is `done` on the given day.
class Feeds {
  public:
    /// `graph` must outlive it.
    Feeds(const DamageGraph& graph, std::span<const double> done);

    /// Per vertex. Infinite where there is no way.
    const std::vector<double>& days() const { return days_; }

    /// The jobs that some vertices wait for: those on their paths, and so on for the needs on
    /// those.
    std::vector<int> jobs_behind(std::vector<int> vertices);

  private:
    void search(const std::vector<double>& works_from);
    int first_served(const DamageGraph::Need& need) const;

    const DamageGraph& graph_;
    std::vector<double> days_;
    std::vector<int> from_;     ///< Per vertex; -1 if nothing feeds it.
    std::vector<int> seen_by_;  ///< Per vertex, the last call of `jobs_behind` that passed it.
    int calls_ = 0;
};

}  // namespace gridmend

#pragma once

#include <span>
#include <utility>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// Jobs of a DamageGraph, first served first. Crews take the first unfinished ones.
using Order = std::vector<int>;

/// A damaged network with everything undamaged contracted, so that planning costs what the damage
/// costs, however large the network is.
///
/// Vertices 0 to jobs() - 1 are *jobs*, the damaged components, in the network's order. The others
/// are *zones* of undamaged elements that hang together; `supply()` is the one that has power.
/// Demand is weighted, and leaves out what the intact network cannot reach.
class DamageGraph {
  public:
    /// `mean_days` is per component, and above 0 for those that are damaged.
    DamageGraph(const Network& network, std::span<const double> mean_days);

    /// Per node of the network: its vertex, or -1 for one that no vertex holds. A graph that
    /// `remaining` made has none.
    const std::vector<int>& vertices_of_nodes() const { return vertices_of_nodes_; }

    /// What is left when only the jobs in `kept`, which ascend, are still damaged.
    DamageGraph remaining(std::span<const int> kept) const;

    /// Work that is done changes what is expected of a job.
    void set_mean_days(int job, double days) { mean_days_[job] = days; }

    int jobs() const { return static_cast<int>(components_.size()); }
    int vertices() const { return static_cast<int>(demand_.size()); }
    int supply() const { return jobs(); }
    bool is_job(int vertex) const { return vertex < jobs(); }

    int component(int job) const { return components_[job]; }
    const std::vector<int>& components() const { return components_; }
    const std::vector<double>& mean_days() const { return mean_days_; }  ///< Per job.

    /// The jobs of those components that are damaged, in the same order.
    std::vector<int> jobs_of(std::span<const int> components) const;
    std::vector<int> components_of(std::span<const int> jobs) const;

    /// `values`, which are per component, per job.
    std::vector<double> per_job(std::span<const double> values) const;

    /// Demand that waits at a vertex; 0 at the supply.
    double demand(int vertex) const { return demand_[vertex]; }
    double dark_demand() const { return dark_demand_; }
    double total_demand() const { return total_demand_; }

    std::span<const int> neighbours(int vertex) const {
        return {neighbours_.data() + first_[vertex], neighbours_.data() + first_[vertex + 1]};
    }

  private:
    struct Elements;

    DamageGraph() = default;
    std::vector<int> contract(const Elements& elements);
    void connect(const std::vector<std::pair<int, int>>& edges);

    std::vector<int> components_;
    std::vector<double> mean_days_;
    std::vector<double> demand_;
    std::vector<int> first_;
    std::vector<int> neighbours_;
    std::vector<int> vertices_of_nodes_;
    double dark_demand_ = 0;
    double total_demand_ = 0;
};

}  // namespace gridmend

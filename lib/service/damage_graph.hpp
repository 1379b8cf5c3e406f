#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "network/flow.hpp"
#include "network/network.hpp"

namespace gridmend {

class Rationing;
class Service;

/// Jobs of a DamageGraph, first served first. Crews take the first unfinished ones.
using Order = std::vector<int>;

/// A damaged network with everything undamaged contracted, so that planning costs what the damage
/// costs, however large the network is.
///
/// Vertices 0 to jobs() - 1 are *jobs*, the damaged components, in the network's order. The others
/// are *zones* of undamaged elements that hang together; `supply()` is the one that has power.
/// An element whose needs are not all met is a zone by itself. Demand is weighted, and leaves out
/// what the intact network cannot reach.
class DamageGraph {
  public:
    /// A vertex works only while one of some others is served.
    struct Need {
        int vertex;
        std::vector<int> any_of;
    };

    /// `mean_days` is per component, and above 0 for those that are damaged. Throws InputError if
    /// the network lacks what the `flow` needs.
    DamageGraph(const Network& network, std::span<const double> mean_days,
                Flow flow = Flow::connectivity);

    /// Per node of the network: its vertex, or -1 for one that no vertex holds. A graph that
    /// `remaining` made has none.
    const std::vector<int>& vertices_of_nodes() const { return vertices_of_nodes_; }

    /// What is left when only the jobs in `kept`, which ascend, are still damaged.
    DamageGraph remaining(std::span<const int> kept) const;

    /// The same where the vertices in `lit`, which ascend, are known to be served, so that they
    /// join the supply. `moved` gets each vertex's new number, or -1.
    DamageGraph remaining(std::span<const int> kept, std::span<const int> lit,
                          std::vector<int>& moved) const;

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
    /// What the intact network serves and this one does not, and all that the intact one serves.
    double dark_demand() const { return dark_demand_; }
    double total_demand() const { return total_demand_; }

    /// Those that are not met, by vertex.
    const std::vector<Need>& needs() const { return needs_; }

    /// Who is served as the jobs are done.
    const Service& service() const;

    /// Whether ratings may leave demand dark that has a path to the supply.
    bool is_rationed() const { return rationing_ != nullptr; }

    /// Whether a path of repaired jobs is all that demand waits for.
    bool is_plain() const { return needs_.empty() && !is_rationed(); }

    std::span<const int> neighbours(int vertex) const {
        return {neighbours_.data() + first_[vertex], neighbours_.data() + first_[vertex + 1]};
    }

  private:
    struct Elements;

    DamageGraph() = default;
    void ration(std::shared_ptr<const Rationing> by);
    Elements as_elements(std::span<const int> kept) const;
    std::vector<int> contract_served(const Elements& elements);
    std::vector<int> contract(const Elements& elements);
    void connect(const std::vector<std::pair<int, int>>& edges);

    std::vector<int> components_;
    std::vector<double> mean_days_;
    std::vector<double> demand_;
    std::vector<int> first_;
    std::vector<int> neighbours_;
    std::vector<int> vertices_of_nodes_;
    std::vector<Need> needs_;
    std::shared_ptr<const Rationing> rationing_;
    double dark_demand_ = 0;
    double total_demand_ = 0;
};

}  // namespace gridmend

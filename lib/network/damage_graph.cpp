#include "network/damage_graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/disjoint_sets.hpp"

namespace gridmend {

/// A graph before contraction.
struct DamageGraph::Elements {
    std::vector<double> demand;  ///< Per element.
    std::vector<int> of_job;
    std::vector<std::pair<int, int>> edges;
    int supply = 0;
};

DamageGraph::DamageGraph(const Network& network, std::span<const double> mean_days) {
    // The elements are the nodes, the supply, and then the damaged links.
    Elements elements;
    elements.supply = static_cast<int>(network.nodes().size());
    elements.demand.resize(elements.supply + 1);
    for (int index = 0; index < elements.supply; ++index) {
        const Node& node = network.nodes()[index];
        if (node.source) elements.edges.emplace_back(index, elements.supply);
        if (network.connected(index)) elements.demand[index] = node.demand * node.weight;
        total_demand_ += elements.demand[index];
    }
    std::vector<int> link_element(network.links().size(), -1);
    for (int component = 0; component < mean_days.size(); ++component) {
        if (mean_days[component] <= 0) continue;
        const auto [is_link, index] = network.components()[component];
        if (is_link) {
            link_element[index] = static_cast<int>(elements.demand.size());
            elements.demand.push_back(0);
        }
        elements.of_job.push_back(is_link ? link_element[index] : index);
        components_.push_back(component);
        mean_days_.push_back(mean_days[component]);
    }
    for (int index = 0; index < link_element.size(); ++index) {
        const Link& link = network.links()[index];
        if (!link.closed || !network.connected(link.from)) continue;
        const int middle = link_element[index];
        if (middle >= 0) elements.edges.emplace_back(link.from, middle);
        elements.edges.emplace_back(middle >= 0 ? middle : link.from, link.to);
    }
    vertices_of_nodes_ = contract(elements);
    vertices_of_nodes_.resize(network.nodes().size());
}

DamageGraph DamageGraph::remaining(std::span<const int> kept) const {
    Elements elements{demand_, {kept.begin(), kept.end()}, {}, supply()};
    elements.edges.reserve(neighbours_.size() / 2);
    for (int job = 0; job < jobs(); ++job) {
        for (const int other : neighbours(job)) {
            if (other > job) elements.edges.emplace_back(job, other);
        }
    }
    DamageGraph graph;
    graph.total_demand_ = total_demand_;
    for (const int job : kept) {
        graph.components_.push_back(components_[job]);
        graph.mean_days_.push_back(mean_days_[job]);
    }
    graph.contract(elements);
    return graph;
}

std::vector<int> DamageGraph::jobs_of(std::span<const int> components) const {
    if (16 * components.size() < components_.size()) {
        std::vector<int> found;
        for (const int component : components) {
            const auto job = std::ranges::lower_bound(components_, component);
            if (job != components_.end() && *job == component)
                found.push_back(static_cast<int>(job - components_.begin()));
        }
        return found;
    }
    std::vector<int> job_of(components_.empty() ? 0 : components_.back() + 1, -1);
    for (int job = 0; job < jobs(); ++job) job_of[components_[job]] = job;
    std::vector<int> found;
    for (const int component : components) {
        if (component < job_of.size() && job_of[component] >= 0) found.push_back(job_of[component]);
    }
    return found;
}

std::vector<int> DamageGraph::components_of(std::span<const int> jobs) const {
    std::vector<int> components(jobs.size());
    std::ranges::transform(jobs, components.begin(), [&](int job) { return components_[job]; });
    return components;
}

std::vector<double> DamageGraph::per_job(std::span<const double> values) const {
    std::vector<double> own(jobs());
    std::ranges::transform(components_, own.begin(),
                           [&](int component) { return values[component]; });
    return own;
}

/// Returns each element's vertex.
std::vector<int> DamageGraph::contract(const Elements& elements) {
    std::vector<int> vertex_of(elements.demand.size(), -1);
    for (int job = 0; job < jobs(); ++job) vertex_of[elements.of_job[job]] = job;
    DisjointSets zones(elements.demand.size());
    std::vector<std::pair<int, int>> edges;
    for (const auto& [a, b] : elements.edges) {
        if (vertex_of[a] < 0 && vertex_of[b] < 0) {
            zones.join(a, b);
        } else if (a != b) {
            edges.emplace_back(a, b);
        }
    }

    int count = supply() + 1;
    vertex_of[zones.find(elements.supply)] = supply();
    const auto vertex = [&](int element) {
        int& number = vertex_of[zones.find(element)];
        return number >= 0 ? number : number = count++;
    };
    for (auto& [a, b] : edges) {
        a = vertex(a);
        b = vertex(b);
    }
    demand_.assign(count, 0);
    for (int element = 0; element < elements.demand.size(); ++element) {
        const int number = vertex_of[element] = vertex_of[zones.find(element)];
        if (number >= 0 && number != supply()) demand_[number] += elements.demand[element];
    }
    dark_demand_ = std::accumulate(demand_.begin(), demand_.end(), 0.0);
    connect(edges);
    return vertex_of;
}

void DamageGraph::connect(const std::vector<std::pair<int, int>>& edges) {
    std::vector<int> next(vertices() + 1);
    for (const auto& [a, b] : edges) {
        ++next[a + 1];
        ++next[b + 1];
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<int> repeated(2 * edges.size());
    for (const auto& [a, b] : edges) {
        repeated[next[a]++] = b;
        repeated[next[b]++] = a;
    }
    std::vector<int> last_seen_from(vertices(), -1);
    neighbours_.reserve(repeated.size());
    first_.assign(1, 0);
    for (int vertex = 0, at = 0; vertex < vertices(); ++vertex) {
        for (; at < next[vertex]; ++at) {
            const int other = repeated[at];
            if (std::exchange(last_seen_from[other], vertex) != vertex)
                neighbours_.push_back(other);
        }
        first_.push_back(static_cast<int>(neighbours_.size()));
    }
}

}  // namespace gridmend

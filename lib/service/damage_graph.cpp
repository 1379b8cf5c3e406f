#include "service/damage_graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/disjoint_sets.hpp"
#include "service/connectivity.hpp"
#include "service/flow/rationing.hpp"
#include "service/needs.hpp"

namespace gridmend {

/// A graph before contraction.
struct DamageGraph::Elements {
    std::vector<double> demand;  ///< Per element.
    std::vector<int> of_job;
    std::vector<std::pair<int, int>> edges;
    int supply = 0;
    std::vector<Need> needs;

    /// The elements are the nodes, the supply, and then the links that are damaged or have needs.
    int of(Component part, std::vector<int>& link_elements) {
        if (!part.is_link) return part.index;
        if (link_elements[part.index] < 0) {
            link_elements[part.index] = static_cast<int>(demand.size());
            demand.push_back(0);
        }
        return link_elements[part.index];
    }
};

DamageGraph::DamageGraph(const Network& network, std::span<const double> mean_days, Flow flow) {
    Elements elements;
    elements.supply = static_cast<int>(network.nodes().size());
    elements.demand.resize(elements.supply + 1);
    for (int index = 0; index < elements.supply; ++index) {
        const Node& node = network.nodes()[index];
        if (!network.connected(index)) continue;
        if (node.source || (flow != Flow::connectivity && node.supply > 0))
            elements.edges.emplace_back(index, elements.supply);
        total_demand_ += elements.demand[index] = node.demand * node.weight;
    }
    std::vector<int> of_links(network.links().size(), -1);
    for (int component = 0; component < mean_days.size(); ++component) {
        if (mean_days[component] <= 0) continue;
        elements.of_job.push_back(elements.of(network.components()[component], of_links));
        components_.push_back(component);
        mean_days_.push_back(mean_days[component]);
    }
    for (const auto& [of, any_of] : network.needs()) {
        if (of.is_link ? network.carries(of.index) : network.connected(of.index))
            elements.needs.push_back({elements.of(of, of_links), any_of});
    }
    for (int index = 0; index < of_links.size(); ++index) {
        if (!network.carries(index)) continue;
        const Link& link = network.links()[index];
        const int middle = of_links[index];
        if (middle >= 0) elements.edges.emplace_back(link.from, middle);
        elements.edges.emplace_back(middle >= 0 ? middle : link.from, link.to);
    }
    vertices_of_nodes_ = contract_served(elements);
    for (int& vertex : of_links) vertex = vertex >= 0 ? vertices_of_nodes_[vertex] : supply();
    vertices_of_nodes_.resize(network.nodes().size());
    if (flow != Flow::connectivity) ration(rationing(network, *this, of_links, flow));
}

DamageGraph DamageGraph::remaining(std::span<const int> kept) const {
    std::vector<int> moved;
    return remaining(kept, {}, moved);
}

DamageGraph DamageGraph::remaining(std::span<const int> kept, std::span<const int> lit,
                                   std::vector<int>& moved) const {
    DamageGraph graph;
    graph.total_demand_ = total_demand_;
    for (const int job : kept) {
        graph.components_.push_back(components_[job]);
        graph.mean_days_.push_back(mean_days_[job]);
    }
    Elements elements = as_elements(kept);
    for (const int vertex : lit) elements.edges.emplace_back(vertex, supply());
    std::erase_if(elements.needs,
                  [&](const Need& need) { return std::ranges::binary_search(lit, need.vertex); });
    moved = graph.contract_served(elements);
    if (rationing_) graph.ration(std::make_shared<const Rationing>(*rationing_, kept));
    return graph;
}

const Service& DamageGraph::service() const { return rationing_ ? *rationing_ : connectivity(); }

void DamageGraph::ration(std::shared_ptr<const Rationing> by) {
    if (!by) return;
    total_demand_ = by->total_demand();
    dark_demand_ = by->dark_demand();
    rationing_ = std::move(by);
}

DamageGraph::Elements DamageGraph::as_elements(std::span<const int> kept) const {
    Elements elements{demand_, {kept.begin(), kept.end()}, {}, supply(), needs_};
    elements.edges.reserve(neighbours_.size() / 2);
    for (int vertex = 0; vertex < (needs_.empty() ? jobs() : vertices()); ++vertex) {
        for (const int other : neighbours(vertex)) {
            if (other > vertex) elements.edges.emplace_back(vertex, other);
        }
    }
    return elements;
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

/// `contract`, and what is served then becomes part of the supply, since repairs keep it so.
std::vector<int> DamageGraph::contract_served(const Elements& elements) {
    std::vector<int> vertex_of = contract(elements);
    if (needs_.empty()) return vertex_of;
    std::vector<int> all(jobs());
    std::iota(all.begin(), all.end(), 0);
    Elements again = as_elements(all);
    Reach reach(*this);
    const std::vector<char>& served = reach.served(std::vector<char>(jobs(), 1));
    for (int vertex = 0; vertex < vertices(); ++vertex) {
        if (served[vertex] != 0) again.edges.emplace_back(vertex, supply());
    }
    std::erase_if(again.needs, [&](const Need& need) { return is_met(need, served); });
    const std::vector<int> moved = contract(again);
    for (int& vertex : vertex_of) vertex = vertex >= 0 ? moved[vertex] : -1;
    return vertex_of;
}

/// Returns each element's vertex.
std::vector<int> DamageGraph::contract(const Elements& elements) {
    std::vector<int> vertex_of(elements.demand.size(), -1);
    for (int job = 0; job < jobs(); ++job) vertex_of[elements.of_job[job]] = job;
    int count = supply() + 1;
    for (const Need& need : elements.needs) {
        if (vertex_of[need.vertex] < 0) vertex_of[need.vertex] = count++;
    }
    DisjointSets zones(elements.demand.size());
    std::vector<std::pair<int, int>> edges;
    for (const auto& [a, b] : elements.edges) {
        if (vertex_of[a] < 0 && vertex_of[b] < 0) {
            zones.join(a, b);
        } else if (a != b) {
            edges.emplace_back(a, b);
        }
    }

    vertex_of[zones.find(elements.supply)] = supply();
    const auto vertex = [&](int element) {
        int& number = vertex_of[zones.find(element)];
        return number >= 0 ? number : number = count++;
    };
    for (auto& [a, b] : edges) {
        a = vertex(a);
        b = vertex(b);
    }
    needs_ = elements.needs;
    for (Need& need : needs_) {
        need.vertex = vertex(need.vertex);
        for (int& other : need.any_of) other = vertex(other);
    }
    std::ranges::stable_sort(needs_, {}, &Need::vertex);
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
    neighbours_.clear();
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

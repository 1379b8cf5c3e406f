#include "network/summary.hpp"

#include <set>

#include "common/disjoint_sets.hpp"

namespace gridmend {

namespace {

void count_pairs(const Network& network, NetworkSummary& summary) {
    std::set<std::pair<int, int>> pairs;
    const auto is_new_pair = [&](const Link& link) {
        return link.from != link.to && network.connected(link.from) && network.connected(link.to) &&
               pairs.insert(std::minmax(link.from, link.to)).second;
    };
    DisjointSets joined(network.nodes().size());
    for (const Link& link : network.links()) {
        if (!link.closed || !is_new_pair(link)) continue;
        ++summary.closed_pairs;
        summary.loops += !joined.join(link.from, link.to);
    }
    for (const Link& link : network.links()) summary.ties += !link.closed && is_new_pair(link);
}

}  // namespace

NetworkSummary summarise(const Network& network) {
    NetworkSummary summary;
    for (int index = 0; index < network.nodes().size(); ++index) {
        const Node& node = network.nodes()[index];
        summary.connected_nodes += network.connected(index);
        summary.sources += node.source;
        (network.connected(index) ? summary.demand : summary.unreachable_demand) += node.demand;
    }
    for (const Link& link : network.links()) summary.line_km += link.length_km.value_or(0);
    for (int component = 0; component < network.components().size(); ++component) {
        ++summary.components_by_kind[network.component_kind(component)];
    }
    count_pairs(network, summary);
    return summary;
}

}  // namespace gridmend

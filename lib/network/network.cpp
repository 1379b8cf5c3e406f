#include "network/network.hpp"

#include "common/disjoint_sets.hpp"
#include "common/input_error.hpp"

namespace gridmend {

namespace {

std::vector<bool> joined_to_a_source(const std::vector<Node>& nodes,
                                     const std::vector<Link>& links) {
    const int supply = static_cast<int>(nodes.size());
    DisjointSets sets(nodes.size() + 1);
    for (int node = 0; node < supply; ++node) {
        if (nodes[node].source) sets.join(node, supply);
    }
    if (sets.find(supply) == supply) throw InputError("the network has no source");
    for (const Link& link : links) {
        if (std::min(link.from, link.to) < 0 || std::max(link.from, link.to) >= supply) {
            throw InputError("link \"" + link.id + "\" does not end at a node");
        }
        if (link.closed) sets.join(link.from, link.to);
    }
    std::vector<bool> joined(nodes.size());
    for (int node = 0; node < supply; ++node) joined[node] = sets.find(node) == sets.find(supply);
    return joined;
}

}  // namespace

Network::Network(std::vector<Node> nodes, std::vector<Link> links)
    : nodes_(std::move(nodes)),
      links_(std::move(links)),
      connected_(joined_to_a_source(nodes_, links_)) {
    for (int node = 0; node < nodes_.size(); ++node) {
        if (!nodes_[node].kind.empty()) components_.push_back({false, node});
    }
    for (int link = 0; link < links_.size(); ++link) {
        if (!links_[link].kind.empty()) components_.push_back({true, link});
    }
    for (int component = 0; component < components_.size(); ++component) {
        if (!component_by_id_.emplace(component_id(component), component).second) {
            throw InputError("two components have the id \"" + component_id(component) + "\"");
        }
    }
}

const std::string& Network::component_id(int component) const {
    const auto [is_link, index] = components_[component];
    return is_link ? links_[index].id : nodes_[index].id;
}

const std::string& Network::component_kind(int component) const {
    const auto [is_link, index] = components_[component];
    return is_link ? links_[index].kind : nodes_[index].kind;
}

std::optional<int> Network::find_component(std::string_view id) const {
    const auto found = component_by_id_.find(std::string(id));
    if (found == component_by_id_.end()) return std::nullopt;
    return found->second;
}

}  // namespace gridmend

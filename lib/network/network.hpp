#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace gridmend {

/// Degrees east and north.
struct Position {
    double lon = 0;
    double lat = 0;
};

struct Node {
    std::string id;
    std::string kind;  ///< Empty for a node that cannot be damaged.
    bool source = false;
    double demand = 0;  ///< People, kW or customers: any one unit.
    double weight = 1;  ///< Objectives and metrics count demand times weight.
    std::optional<Position> position;
    std::optional<double> vs30;  ///< m/s
};

struct Link {
    std::string id;
    int from = 0;  ///< Index of a node.
    int to = 0;
    std::string kind;  ///< Empty for a link that cannot be damaged.
    bool closed = true;
    std::optional<double> length_km;
};

/// A node or link that can be damaged.
struct Component {
    bool is_link = false;
    int index = 0;  ///< Among the nodes, or among the links.
};

/// A power network as a graph. A node has power when undamaged, closed elements join it to a
/// source.
class Network {
  public:
    /// Throws InputError if there is no source, a link's end is not a node, or two components
    /// share an id. Readers check these first, so that they can name the line.
    Network(std::vector<Node> nodes, std::vector<Link> links);

    const std::vector<Node>& nodes() const { return nodes_; }
    const std::vector<Link>& links() const { return links_; }

    /// The nodes with a kind, then the links with one. Everything "per component" is in this order.
    const std::vector<Component>& components() const { return components_; }
    const std::string& component_id(int component) const;
    const std::string& component_kind(int component) const;
    std::optional<int> find_component(std::string_view id) const;

    /// Whether the node has power in the intact network.
    bool connected(int node) const { return connected_[node]; }

  private:
    std::vector<Node> nodes_;
    std::vector<Link> links_;
    std::vector<Component> components_;
    std::unordered_map<std::string, int> component_by_id_;
    std::vector<bool> connected_;
};

}  // namespace gridmend

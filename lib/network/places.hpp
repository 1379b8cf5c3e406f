#pragma once

#include <optional>
#include <string>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// Where a crew can be. The places are numbered: the nodes, then the links, and then any that are
/// added, such as yards off the network.
class Places {
  public:
    /// `network` must outlive this.
    explicit Places(const Network& network) : network_(network) {}

    static int of_component(const Network& network, int component);

    /// Returns its number.
    int add(std::string id, std::optional<Position> position);

    int count() const { return in_network() + static_cast<int>(added_.size()); }
    int in_network() const {
        return static_cast<int>(network_.nodes().size() + network_.links().size());
    }
    const Network& network() const { return network_; }

    const std::string& id(int place) const;

    /// A link is at its middle.
    std::optional<Position> position(int place) const;

    /// Null for a place of another sort.
    const Link* link(int place) const;

  private:
    const Node& node(int place) const;

    const Network& network_;
    std::vector<Node> added_;
};

}  // namespace gridmend

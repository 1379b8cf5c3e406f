#include "network/places.hpp"

#include <utility>

#include "network/geography.hpp"

namespace gridmend {

int Places::of_component(const Network& network, int component) {
    const auto [is_link, index] = network.components()[component];
    return is_link ? static_cast<int>(network.nodes().size()) + index : index;
}

int Places::add(std::string id, std::optional<Position> position) {
    added_.push_back({.id = std::move(id), .position = position});
    return count() - 1;
}

const Link* Places::link(int place) const {
    const int nodes = static_cast<int>(network_.nodes().size());
    return place >= nodes && place < in_network() ? &network_.links()[place - nodes] : nullptr;
}

const Node& Places::node(int place) const {
    return place < in_network() ? network_.nodes()[place] : added_[place - in_network()];
}

const std::string& Places::id(int place) const {
    return link(place) != nullptr ? link(place)->id : node(place).id;
}

std::optional<Position> Places::position(int place) const {
    if (link(place) == nullptr) return node(place).position;
    const std::optional<Position>& from = node(link(place)->from).position;
    const std::optional<Position>& to = node(link(place)->to).position;
    return from && to ? position_between(*from, *to, 0.5) : from ? from : to;
}

}  // namespace gridmend

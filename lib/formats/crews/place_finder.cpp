#include "formats/crews/place_finder.hpp"

namespace gridmend {

PlaceFinder::PlaceFinder(Places& places) : places_(places) {
    for (int component = 0; component < places.network().components().size(); ++component) {
        index(Places::of_component(places.network(), component));
    }
    for (int place = 0; place < places.count(); ++place) index(place);
}

void PlaceFinder::index(int place) {
    if (!places_.id(place).empty() && ids_.add(places_.id(place))) place_of_.push_back(place);
}

std::optional<int> PlaceFinder::find(const std::string& id) const {
    const std::optional<int> position = ids_.find(id);
    return position ? std::optional(place_of_[*position]) : std::nullopt;
}

int PlaceFinder::add(const std::string& id, std::optional<Position> position) {
    const int place = places_.add(id, position);
    index(place);
    return place;
}

}  // namespace gridmend

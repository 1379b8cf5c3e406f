#pragma once

#include "formats/id_index.hpp"
#include "network/places.hpp"

namespace gridmend {

/// Finds places by their ids. A component comes before a node or a link that shares its id.
class PlaceFinder {
  public:
    /// `places` must outlive this, and gets those that are added.
    explicit PlaceFinder(Places& places);

    std::optional<int> find(const std::string& id) const;
    std::string suggest(const std::string& id) const { return ids_.suggest(id); }

    /// A place off the network. It cannot be found if `id` is empty.
    int add(const std::string& id, std::optional<Position> position);

    const Places& places() const { return places_; }

  private:
    void index(int place);

    Places& places_;
    IdIndex ids_;
    std::vector<int> place_of_;  ///< Per id.
};

}  // namespace gridmend

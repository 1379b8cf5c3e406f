#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "network/network.hpp"
#include "network/ways.hpp"

namespace gridmend {

/// How long it takes to get from one of the `Places` to another. Threads may share one.
class Trips {
  public:
    virtual ~Trips() = default;

    /// Days on duty. The two must be in one region.
    virtual double days(int from, int to) const = 0;

    /// Trips lead between all the places of one region, and nowhere else. -1 for a place in none.
    virtual int region(int place) const = 0;

    /// For each of `places`, the positions among them of the `count` nearest, in any order.
    virtual std::vector<std::vector<int>> nearest(std::span<const int> places, int count) const;
};

/// Crews are anywhere at once.
std::shared_ptr<const Trips> instant_trips();

/// Along great circles. `positions` is per place.
std::shared_ptr<const Trips> straight_trips(const std::vector<std::optional<Position>>& positions,
                                            double speed_kmh);

/// By the quickest way. The trips from a place are found when they are first asked for, and kept.
std::shared_ptr<const Trips> trips_along(Ways ways);

}  // namespace gridmend

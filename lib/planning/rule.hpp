#pragma once

#include <functional>
#include <string>

#include "recovery/situation.hpp"

namespace gridmend {

/// A way to order the repairs without simulating. It is a method of its own, and a base for the
/// planners.
struct Rule {
    std::string name;

    /// Every job exactly once, first served first. It is asked at each epoch, from any thread, and
    /// must depend on the situation alone.
    std::function<Order(const Situation&)> order;

    /// The order is a uniform draw: a recovery keeps it, and each simulated future draws its own.
    bool drawn = false;

    /// One repair hardly changes the order, so on very large damage it need not be asked each time.
    bool steady = false;

    /// It is no candidate for the best base unless damage is hidden.
    bool only_searches = false;

    /// `order`, checked, with the jobs that crews may not leave in front.
    Order operator()(const Situation& situation) const;
};

}  // namespace gridmend

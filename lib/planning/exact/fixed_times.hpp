// Optimal plans where all work is fixed, by branch and bound.

#pragma once

#include "crews/field.hpp"
#include "recovery/situation.hpp"

namespace gridmend {

/// For rostered crews that finish what they start.
Routes best_routes(const Situation& now);

struct BestOrder {
    Order order;  ///< An optimal assignment, then the jobs as they first get a crew.
    double cost = 0;
};

/// For a pool of crews.
BestOrder best_order(const Situation& now);

}  // namespace gridmend

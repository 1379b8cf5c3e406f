#pragma once

#include <map>
#include <string>

#include "network/network.hpp"

namespace gridmend {

/// The figures by which a user can tell that a network was read as they meant it.
struct NetworkSummary {
    int connected_nodes = 0;
    int sources = 0;
    int closed_pairs = 0;  ///< Distinct pairs of connected nodes that a closed link joins.
    int loops = 0;         ///< Independent cycles among those pairs.
    int ties = 0;          ///< Further pairs of connected nodes that an open link would join.
    double demand = 0;     ///< That has power in the intact network; not weighted.
    double unreachable_demand = 0;
    double line_km = 0;  ///< Open links included.
    std::map<std::string, int> components_by_kind;
};

NetworkSummary summarise(const Network& network);

}  // namespace gridmend

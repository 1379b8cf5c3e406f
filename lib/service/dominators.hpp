#pragma once

#include "service/connectivity.hpp"

namespace gridmend {

/// Each vertex under the nearest vertex that all its paths to the supply pass, or -1. These are the
/// cut vertices of a depth-first search (Hopcroft and Tarjan). No path enters a vertex that is
/// `closed`, and `top_down` has only those with a path.
Forest dominators(const DamageGraph& graph, std::span<const char> closed = {});

}  // namespace gridmend

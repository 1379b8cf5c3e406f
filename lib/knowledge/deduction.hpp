#pragma once

#include <vector>

#include "knowledge/clues.hpp"

namespace gridmend {

struct Deductions {
    std::vector<DamageGraph::Need>
        needs;                 ///< Those not surely met, less the alternatives that are out.
    std::vector<char> is_out;  ///< Per vertex: it is dark, and nothing else can be lit through it.
};

/// Draws the conclusions that need no arithmetic: what has power has no break on its only path,
/// and darkness reaches back as far as everything works. Signs and chances become sure where they
/// follow. What is left in doubt is far smaller, and often a tree.
///
/// Days of first light are dropped where there are needs.
Deductions deduce(const DamageGraph& graph, Clues& clues);

}  // namespace gridmend

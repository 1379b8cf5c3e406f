#pragma once

#include <vector>

#include "formats/draft/draft.hpp"
#include "formats/gis/shape.hpp"

namespace gridmend {

struct DrawnLine {
    DraftLink link;  ///< Its ends are not set.
    std::vector<Stroke> strokes;
};

/// Adds `lines` to the draft, joined as `Junctions` finds, and reports the gaps that were closed
/// and the near misses. A line is cut wherever something meets it. Nodes at one place are joined by
/// links of the type "contact"; lines there end at one of the `open_nodes` if they can.
void join_by_geometry(Draft& draft, std::vector<DrawnLine> lines,
                      const std::vector<int>& open_nodes, bool in_degrees,
                      const NetworkOptions& options);

}  // namespace gridmend

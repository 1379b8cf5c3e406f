#pragma once

#include <vector>

namespace gridmend {

/// A graph to travel on: a table of trips, or roads.
struct Ways {
    struct Way {
        int from = 0;  ///< A vertex.
        int to = 0;
        double days = 0;
        bool last_resort = false;  ///< It is taken only where there is no other way.
    };

    /// How a place is reached.
    struct Access {
        int vertex = -1;  ///< -1 if it is not.
        double days = 0;  ///< From the vertex, or to it.
    };

    int vertices = 0;
    std::vector<Way> ways;       ///< Each has a way back.
    std::vector<Access> access;  ///< Per place.
    bool as_listed = false;      ///< A way holds even where a chain of others is quicker.
};

}  // namespace gridmend

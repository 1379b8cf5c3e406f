#pragma once

#include <vector>

#include "crews/field.hpp"

namespace gridmend {

/// Routes in the form that the kernel reads, with their trips looked up. Times are readings of each
/// crew's clock.
struct RouteProgram {
    struct Stop {
        int job;
        float trip;
        float ready;
    };

    struct Route {
        int end;  ///< One past its last stop.
        float clock;
        float slowness;
        float from;  ///< Of its Hours.
        float length;
        float reading_at_change;
        float skipped;
        float ahead;
    };

    RouteProgram(const Field& field, const Routes& the_routes);

    std::vector<Stop> stops;
    std::vector<Route> routes;
};

}  // namespace gridmend

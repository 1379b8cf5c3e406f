#include "rollout/route_program.hpp"

#include <algorithm>
#include <utility>

namespace gridmend {

RouteProgram::RouteProgram(const Field& field, const Routes& the_routes) {
    const auto single = [](double value) { return static_cast<float>(value); };
    for (int crew = 0; crew < the_routes.size(); ++crew) {
        const Field::Crew& own = field.crews[crew];
        int site = field.start_of(crew);
        for (const int job : the_routes[crew]) {
            const double ready = own.hours.clock_at(std::max(0.0, field.jobs[job].ready_day));
            stops.push_back(
                {job, single(field.trip(std::exchange(site, job), job)), single(ready)});
        }
        routes.push_back({static_cast<int>(stops.size()), single(own.clock), single(own.slowness),
                          single(own.hours.from), single(own.hours.length),
                          single(own.hours.reading_at_change), single(own.hours.skipped),
                          single(own.hours.change.ahead)});
    }
}

}  // namespace gridmend

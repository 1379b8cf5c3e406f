#include "crews/field.hpp"

namespace gridmend {

Field Field::with_table() const {
    constexpr std::size_t most_entries = 250'000;
    const int sites = start_of(static_cast<int>(crews.size()));
    Field copy = *this;
    if (table || sites * jobs.size() > most_entries) return copy;
    std::vector<double> days(sites * jobs.size());
    for (int site = 0; site < sites; ++site) {
        const int region =
            site < jobs.size() ? jobs[site].region : crews[site - jobs.size()].region;
        for (int job = 0; job < jobs.size(); ++job) {
            if (jobs[job].region == region) days[site * jobs.size() + job] = trip(site, job);
        }
    }
    copy.table = std::make_shared<const std::vector<double>>(std::move(days));
    return copy;
}

std::vector<Visit> timetable(const Field& field, const Routes& routes,
                             std::span<const double> work) {
    std::vector<Visit> visits(field.jobs.size());
    for (int crew = 0; crew < routes.size(); ++crew) {
        const Field::Crew& own = field.crews[crew];
        int site = field.start_of(crew);
        double clock = own.clock;
        for (const int job : routes[crew]) {
            const double begin = field.clock_to_begin(crew, site, clock, job);
            const double end = begin + work[job] * own.slowness;
            visits[job] = {crew, own.hours.day_beginning(clock), field.trip(site, job),
                           own.hours.day_beginning(begin),
                           std::max(0.0, own.hours.day_ending(end))};
            site = job;
            clock = end;
        }
    }
    return visits;
}

std::vector<double> days_done(const Field& field, const Routes& routes,
                              std::span<const double> work) {
    std::vector<double> done(field.jobs.size());
    std::ranges::transform(timetable(field, routes, work), done.begin(), &Visit::end);
    return done;
}

Order order_of(const Field& field, const Routes& routes, std::span<const double> work) {
    const std::vector<Visit> visits = timetable(field, routes, work);
    Order order;
    for (const std::vector<int>& route : routes)
        order.insert(order.end(), route.begin(), route.end());
    std::ranges::stable_sort(order, {}, [&](int job) {
        return field.crews[visits[job].crew].job == job ? -1 : visits[job].leave;
    });
    return order;
}

}  // namespace gridmend

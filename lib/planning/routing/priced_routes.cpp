#include "planning/routing/priced_routes.hpp"

#include <algorithm>
#include <limits>

namespace gridmend {

PricedRoutes::PricedRoutes(const Field& field, std::span<const double> work, const Forest& forest,
                           const Window& window, Risk risk, const Routes& routes)
    : field_(&field),
      work_(work),
      bounded_(window.is_whole()),
      dark_(forest, window, std::move(risk), days_done(field, routes, work)),
      stops_(routes.size()),
      summed_(routes.size(), 1),
      spots_(work.size()) {
    for (int crew = 0; crew < routes.size(); ++crew) {
        std::vector<Stop>& stops = stops_[crew];
        stops.push_back({field.start_of(crew), 0, field.crews[crew].clock});
        for (const int job : routes[crew]) {
            const double begin =
                field.clock_to_begin(crew, stops.back().site, stops.back().end, job);
            stops.push_back({job, begin, begin + work[job] * field.crews[crew].slowness});
        }
        note_spots(crew, 0);
    }
}

void PricedRoutes::note_spots(int crew, int first) {
    for (int position = first; position < length(crew); ++position)
        spots_[stops_[crew][position + 1].site] = {crew, position};
    summed_[crew] = std::min(summed_[crew], first + 1);
}

Routes PricedRoutes::routes() const {
    Routes routes(stops_.size());
    for (int crew = 0; crew < stops_.size(); ++crew) {
        routes[crew].resize(length(crew));
        std::transform(stops_[crew].begin() + 1, stops_[crew].end(), routes[crew].begin(),
                       [](const Stop& stop) { return stop.site; });
    }
    return routes;
}

int PricedRoutes::done_before(int crew, double day) const {
    const auto stops = std::span(stops_[crew]).subspan(1);
    return static_cast<int>(
        std::ranges::lower_bound(stops, field_->crews[crew].hours.clock_at(day), {}, &Stop::end) -
        stops.begin());
}

inline const std::vector<PricedRoutes::Stop>& PricedRoutes::summed(int crew) {
    std::vector<Stop>& stops = stops_[crew];
    for (int& next = summed_[crew]; next < stops.size(); ++next) {
        Stop& stop = stops[next];
        const Stop& before = stops[next - 1];
        const double weight = dark_.weight(stop.site);
        stop.weight = before.weight + weight;
        stop.by_begin = before.by_begin + weight * stop.begin;
        stop.by_end = before.by_end + weight * stop.end;
    }
    return stops;
}

/// A leg keeps its inner times. Nights are spread evenly over the clock.
inline double PricedRoutes::quick_price(const Rewrite& rewrite) {
    const std::vector<Stop>& own = summed(rewrite.crew);
    const Stop& kept = own[rewrite.kept];
    double weight = kept.weight - own.back().weight;
    double by_clock = kept.by_end - own.back().by_end;
    double clock = kept.end;
    int site = kept.site;
    for (const Leg& leg : rewrite.added()) {
        const std::vector<Stop>& stops = summed(leg.crew);
        const Stop &before = stops[leg.begin], &first = stops[leg.begin + 1],
                   &last = stops[leg.end];
        const double leg_weight = last.weight - before.weight;
        const double begin = field_->clock_to_begin(rewrite.crew, site, clock,
                                                    leg.reversed ? last.site : first.site);
        by_clock += leg.reversed
                        ? leg_weight * (begin + last.end) - (last.by_begin - before.by_begin)
                        : leg_weight * (begin - first.begin) + (last.by_end - before.by_end);
        weight += leg_weight;
        clock = begin + (last.end - first.begin);
        site = leg.reversed ? first.site : last.site;
    }
    const Hours& hours = field_->crews[rewrite.crew].hours;
    return by_clock / hours.length + weight * (hours.from - (1 - hours.length) / 2);
}

double PricedRoutes::quick_price(const Move& move) {
    double price = 0;
    for (const Rewrite& rewrite : move.all()) price += quick_price(rewrite);
    return price;
}

/// Sets the new days of a trial, and adds their change times their weights to `bound`.
bool PricedRoutes::walk(const Rewrite& rewrite, std::vector<Stop>& stops, double& bound) {
    const int crew = rewrite.crew;
    const Field::Crew& own = field_->crews[crew];
    int site = stops_[crew][rewrite.kept].site;
    double clock = stops_[crew][rewrite.kept].end;
    stops.clear();
    for (const Leg& leg : rewrite.added()) {
        const int step = leg.reversed ? -1 : 1;
        const Stop* from = &stops_[leg.crew][leg.reversed ? leg.end : leg.begin + 1];
        for (int left = leg.end - leg.begin; left > 0; --left, from += step) {
            const int job = from->site;
            if (leg.crew != crew && !field_->may_do(crew, job)) return false;
            const double begin = field_->clock_to_begin(crew, site, clock, job);
            clock = begin + work_[job] * own.slowness;
            site = job;
            stops.push_back({job, begin, clock});
            const double day = own.hours.day_ending(clock);
            bound += dark_.weight(job) * (day - dark_.done(job));
            dark_.set(job, day);
        }
    }
    return true;
}

std::optional<double> PricedRoutes::try_move(const Move& move, double allowed) {
    double bound = 0;
    bool possible = true;
    for (int i = 0; i < move.count && possible; ++i)
        possible = walk(move.rewrites[i], walked_[i], bound);
    const std::optional<double> change =
        possible && !(bounded_ && bound > allowed) ? dark_.change(allowed) : std::nullopt;
    if (!change) {
        dark_.undo();
        return std::nullopt;
    }
    for (int i = 0; i < move.count; ++i) {
        const Rewrite& rewrite = move.rewrites[i];
        std::vector<Stop>& stops = stops_[rewrite.crew];
        stops.resize(rewrite.kept + 1);
        stops.insert(stops.end(), walked_[i].begin(), walked_[i].end());
        note_spots(rewrite.crew, rewrite.kept);
    }
    dark_.keep([&](int job) {
        const auto [crew, position] = spots_[job];
        summed_[crew] = std::min(summed_[crew], position + 1);
    });
    return change;
}

}  // namespace gridmend

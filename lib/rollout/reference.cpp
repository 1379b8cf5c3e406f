#include "rollout/reference.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "recovery/metrics.hpp"
#include "service/connectivity.hpp"

namespace gridmend::reference {

std::vector<double> draw_work(const StreamKey& key, std::uint64_t future,
                              std::span<const double> mean_days) {
    RandomStream stream(key, future);
    std::vector<double> work;
    for (const double mean : mean_days) {
        work.push_back(-mean * std::log((stream.bits() >> 1 | 1) * 0x1p-31));
    }
    return work;
}

std::vector<double> draw_work(const StreamKey& key, std::uint64_t future,
                              std::span<const WorkLeft> laws) {
    RandomStream stream(key, future);
    std::vector<double> work;
    for (const WorkLeft& law : laws) {
        const std::uint32_t bits = stream.bits();
        const double tail = std::max((bits << 1 >> 9 | 1) * 0x1p-24, 0x1p-17);
        work.push_back(law.quantile(bits >> 31 != 0 ? tail : 1 - tail));
    }
    return work;
}

std::vector<double> schedule(std::span<const int> order, int crews, std::span<const double> work) {
    std::vector<double> free_at(crews), done(work.size());
    for (const int job : order) done[job] = *std::ranges::min_element(free_at) += work[job];
    return done;
}

std::vector<double> schedule(std::span<const int> order, const RolloutModel& model,
                             std::span<const double> work) {
    std::vector<double> done = schedule(order, model.crews, work);
    if (!model.has_tail || model.reach == model.jobs) return done;
    const double horizon = done[order[model.reach]] - work[order[model.reach]];
    double handed_out = 0;
    for (int place = 0; place < model.jobs; handed_out += work[order[place++]]) {
        const double start = (handed_out - (model.crews - 1.0) * model.work_in_hand) / model.crews;
        if (place >= model.reach)
            done[order[place]] = std::max(horizon, start) + work[order[place]];
    }
    return done;
}

Score<double> score(const DamageGraph& graph, const Scoring& scoring,
                    std::span<const double> done) {
    const std::vector<double> power = power_days(graph, done);
    const auto dark_after = [&](double day) {
        double dark = 0;
        for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
            if (power[vertex] > day) dark += graph.demand(vertex) / graph.total_demand();
        }
        return dark;
    };
    std::vector<double> events(done.begin(), done.end());
    std::ranges::sort(events);
    const int horizon = scoring.horizon > 0 ? scoring.horizon : graph.jobs();
    if (!scoring.tail && horizon < events.size()) events.resize(horizon);

    const auto [kind, share] = scoring.objective;
    const double allowed = kind == Objective::Kind::threshold ? dark_allowed(1, share) : 0;
    Score<double> result{0, 0, dark_after(0)};
    double dark = result.still_dark, weight = 1;
    for (auto event = events.begin(); event != events.end() && dark > allowed; ++event) {
        const double days = weight * (*event - result.days);
        if (kind == Objective::Kind::threshold) result.amount += days;
        if (kind == Objective::Kind::outage) result.amount += days * dark;
        const bool in_tail = event - events.begin() >= horizon;
        const double before = std::exchange(dark, dark_after(*event));
        if (kind == Objective::Kind::benefit)
            result.amount += days * (1 - (in_tail ? before : dark));
        result.days = *event;
        if (!in_tail) weight *= scoring.discount;
    }
    return result;
}

}  // namespace gridmend::reference

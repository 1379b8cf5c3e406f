#include "rollout/reference.hpp"

#include <algorithm>
#include <cmath>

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
    if (scoring.horizon > 0 && scoring.horizon < events.size()) events.resize(scoring.horizon);

    const auto [kind, share] = scoring.objective;
    const double allowed = kind == Objective::Kind::threshold ? dark_allowed(1, share) : 0;
    Score<double> result{0, 0, dark_after(0)};
    double dark = result.still_dark, weight = 1;
    for (auto event = events.begin(); event != events.end() && dark > allowed; ++event) {
        const double days = weight * (*event - result.days);
        if (kind == Objective::Kind::threshold) result.amount += days;
        if (kind == Objective::Kind::outage) result.amount += days * dark;
        dark = dark_after(*event);
        if (kind == Objective::Kind::benefit) result.amount += days * (1 - dark);
        result.days = *event;
        weight *= scoring.discount;
    }
    return result;
}

}  // namespace gridmend::reference

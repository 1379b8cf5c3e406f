#include "planning/bounds/expected_bound.hpp"

#include <algorithm>
#include <cmath>

#include "planning/bounds/fluid_bound.hpp"
#include "planning/bounds/lower_bound.hpp"

namespace gridmend {

namespace {

constexpr int most_fluid_jobs = 300;

struct FastestCrews {
    int count;
    double pace = 1;

    explicit FastestCrews(const Situation& now) : count(now.crews) {
        if (!now.field) return;
        count = static_cast<int>(now.field->crews.size());
        pace = 1 / std::ranges::min(now.field->crews, {}, &Field::Crew::slowness).slowness;
    }
};

/// No policy does better than one that knows the future.
double with_foresight(const Situation& now, const FastestCrews& crews) {
    const int jobs = now.graph.jobs();
    const int futures = now.is_certain() ? 1 : std::clamp(50'000 / jobs, 16, 2000);
    std::vector<double> work(jobs);
    double mean = 0, squares = 0;
    for (int future = 0; future < futures; ++future) {
        RandomStream stream(now.streams.with(Purpose::bound), future);
        for (int job = 0; job < jobs; ++job) {
            work[job] = now.work.empty() ? now.graph.mean_days()[job] * stream.exponential()
                                         : now.work[job].quantile(stream.uniform());
            work[job] /= crews.pace;
        }
        const double step = lower_bound(now.graph, work, crews.count, now.objective) - mean;
        mean += step / (future + 1);
        squares += step * step * future / (future + 1);
    }
    return futures > 1 ? mean - 4 * std::sqrt(squares / (futures - 1) / futures) : mean;
}

}  // namespace

double expected_bound(const Situation& now) {
    if (now.objective.kind == Objective::Kind::benefit || now.doubt) return not_available;
    if (goal_met(now.graph, now.objective)) return 0;
    if (!now.graph.is_plain()) return not_available;
    const FastestCrews crews(now);
    double bound = std::max(0.0, with_foresight(now, crews));
    const auto is_exponential = [](const WorkLeft& left) {
        return left.law().kind() == WorkLaw::Kind::exponential;
    };
    if (!std::ranges::all_of(now.work, is_exponential)) return bound;

    std::vector<double> means = now.graph.mean_days();
    for (double& days : means) days /= crews.pace;
    bound = std::max(bound, bound_by_work(now.graph, means, crews.count, now.objective));
    if (now.graph.jobs() > most_fluid_jobs) return bound;
    const int steps = std::min(800, 80'000 / now.graph.jobs());
    return std::max(bound, fluid_bound(now.graph, means, crews.count, now.objective, steps));
}

}  // namespace gridmend

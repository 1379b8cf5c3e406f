#include "planning/exact/exact.hpp"

#include <fmt/format.h>

#include "common/input_error.hpp"
#include "planning/exact/exact_cache.hpp"

namespace gridmend {

namespace {

constexpr double most_states_without_moves = 5e6;

bool fits(const CrewSettings& crews, int damaged) {
    return damaged <= most_exact_jobs &&
           (crews.preempt || ExactPolicy::states(damaged, crews.crews_for(damaged), false) <=
                                 most_states_without_moves);
}

}  // namespace

Choice choose_exactly(const Situation& now, const PlanningContext& context, int jobs) {
    const ExactPolicy& policy = context.exact(jobs);
    Choice choice{policy.order(now, context.base)};
    const bool in_days = now.objective.kind == Objective::Kind::threshold;
    choice.belief.predicted =
        (in_days ? context.accrued.day : context.accrued.outage) + policy.value(now);
    return choice;
}

Choice choose_exact(const Situation& now, const PlanningContext& context) {
    return choose_exactly(now, context, most_exact_jobs);
}

Needs exact_needs(const Strategy& strategy, int damaged) {
    const int jobs = std::min(damaged, most_exact_jobs), crews = strategy.crews.crews_for(jobs);
    const double bytes = exact_bytes(jobs, crews, strategy.crews.preempt);
    return {2e-8 * bytes, bytes};
}

void check_exact(const Strategy& strategy, int damaged) {
    if (strategy.objective.kind == Objective::Kind::benefit) {
        throw InputError(
            "\"exact\" plans for \"threshold\" or \"outage\", not for \"benefit\"; use "
            "\"lookahead\", \"linear\" or \"adaptive\"");
    }
    if (fits(strategy.crews, damaged)) return;
    int most = 1;
    while (fits(strategy.crews, most + 1)) ++most;
    throw InputError(fmt::format(
        "\"exact\" plans up to {} damaged components{}, and there are {}; use \"lookahead\"", most,
        strategy.crews.preempt ? "" : " with these crews and no preemption", damaged));
}

}  // namespace gridmend

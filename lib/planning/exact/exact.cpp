#include "planning/exact/exact.hpp"

#include <fmt/format.h>

#include "common/input_error.hpp"
#include "planning/exact/exact_cache.hpp"
#include "planning/exact/fixed_times.hpp"
#include "planning/price.hpp"
#include "planning/unseen/exact_search.hpp"

namespace gridmend {

namespace {

constexpr double most_states_without_moves = 5e6;

/// Each set of them is a linear program.
constexpr int most_rationed_jobs = 18;

bool fits(const CrewSettings& crews, int damaged) {
    return damaged <= most_exact_jobs &&
           (crews.preempt || ExactPolicy::states(damaged, crews.crews_for(damaged), false) <=
                                 most_states_without_moves);
}

void check_fixed_times(const CrewSettings& crews, int damaged) {
    if (crews.roster && crews.preempt) {
        throw InputError(
            "\"exact\" plans routes only for crews that finish what they start; use \"lookahead\"");
    }
    const bool moves = crews.preempt && crews.crews_for(damaged) > 1;
    const int most = moves ? 8 : 10;
    if (damaged <= most) return;
    throw InputError(
        fmt::format("with fixed times{}, \"exact\" plans up to {} damaged components, and there "
                    "are {}; use \"lookahead\"",
                    moves ? " and preemption" : "", most, damaged));
}

double accrued_cost(const Situation& now, const PlanningContext& context) {
    return now.objective.kind == Objective::Kind::threshold ? context.accrued.day
                                                            : context.accrued.outage;
}

}  // namespace

Choice choose_exactly(const Situation& now, const PlanningContext& context, int jobs) {
    const ExactPolicy& policy = context.exact(jobs);
    Choice choice{policy.order(now, context.base)};
    choice.belief.predicted = accrued_cost(now, context) + policy.value(now);
    return choice;
}

Choice choose_exact(const Situation& now, const PlanningContext& context) {
    if (now.is_memoryless()) return choose_exactly(now, context, most_exact_jobs);
    const auto [order, cost] = best_order(now);
    return {.order = order, .belief = {.predicted = accrued_cost(now, context) + cost}};
}

Choice choose_exact_routes(const Situation& now, const PlanningContext& context) {
    if (now.doubt) return search_exactly(now, context.base);
    const Field& field = now.field.value();
    Choice choice{.routes = best_routes(now)};
    choice.order = order_of(field, choice.routes, now.graph.mean_days());
    if (goal_met(now.graph, now.objective)) return choice;
    const Metrics metrics = measure(
        now.graph, days_done(field, choice.routes, now.graph.mean_days()), now.objective.share);
    choice.belief.predicted = accrued_cost(now, context) + metrics.of(now.objective.kind);
    return choice;
}

Needs exact_needs(const Strategy& strategy, int damaged) {
    const int jobs = std::min(damaged, most_exact_jobs), crews = strategy.crews.crews_for(jobs);
    const double bytes = exact_bytes(jobs, crews, strategy.crews.preempt);
    if (strategy.flow == Flow::connectivity) return {2e-8 * bytes, bytes};
    return {std::exp2(jobs) * seconds_per_reading(jobs), 2 * bytes};
}

void check_exact(const Strategy& strategy, const Workload& workload) {
    const auto [damaged, chance] = workload;
    if (strategy.objective.kind == Objective::Kind::benefit) {
        throw InputError(
            "\"exact\" plans for \"threshold\" or \"outage\", not for \"benefit\"; use "
            "\"lookahead\", \"linear\" or \"adaptive\"");
    }
    if (strategy.knowledge.hidden) return check_exact_search(strategy);
    if (damaged == 0) return;
    if (chance == Workload::Chance::none) return check_fixed_times(strategy.crews, damaged);
    if (chance == Workload::Chance::other || strategy.crews.roster) {
        throw InputError(fmt::format("\"exact\" needs {} for all work; use \"lookahead\"",
                                     strategy.crews.roster
                                         ? "the fixed law, with a roster,"
                                         : "the exponential law or the fixed law"));
    }
    if (strategy.flow != Flow::connectivity && damaged > most_rationed_jobs) {
        throw InputError(
            fmt::format("under a flow, \"exact\" plans up to {} damaged components, and there are "
                        "{}; use \"lookahead\"",
                        most_rationed_jobs, damaged));
    }
    if (fits(strategy.crews, damaged)) return;
    int most = 1;
    while (fits(strategy.crews, most + 1)) ++most;
    throw InputError(fmt::format(
        "\"exact\" plans up to {} damaged components{}, and there are {}; use \"lookahead\"", most,
        strategy.crews.preempt ? "" : " with these crews and no preemption", damaged));
}

}  // namespace gridmend

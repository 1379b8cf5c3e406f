#include "planning/lookahead/lookahead.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/exact/exact.hpp"
#include "planning/exact/exact_cache.hpp"
#include "planning/lookahead/proposals.hpp"
#include "planning/lookahead/trials.hpp"
#include "planning/routing/routing.hpp"

namespace gridmend {

namespace {

/// On fewer futures than this a standard error is itself noise, so the trial is not run.
constexpr int fewest_futures = 64;

/// What a challenger's saving must exceed: so many standard errors, plus a part of the cost.
struct Bar {
    double errors;
    double part_of_cost;
};

constexpr Bar clearly_better{1.5, 0};
constexpr Bar no_worse{0, -1e-7};
constexpr Bar not_clearly_worse{-1, -1e-4};

/// The most jobs to solve exactly. Sixteen sets take about as long as the rollouts that one unit of
/// budget buys over those last epochs.
int endgame_jobs(const PlannerSettings& settings, const Objective& objective, bool preempt) {
    if (!preempt || objective.kind == Objective::Kind::benefit) return 0;
    return std::min<int>(20, std::bit_width<std::uint64_t>(16 * settings.budget) - 1);
}

/// The best order so far in one decision. Each step spends at most the rollouts that it is given.
class Search {
  public:
    Search(const Situation& now, const PlanningContext& context)
        : now_(now), trials_(now, context.executor), best_(context.base) {}

    /// Takes the proposal that clears the bar by most, if any does.
    void challenge(const std::vector<Order>& proposals, Bar bar, std::int64_t rollouts) {
        std::vector<Order> others;
        for (const Order& proposal : proposals) {
            Order order = now_.feasible(proposal);
            if (order != best_ && std::ranges::count(others, order) == 0)
                others.push_back(std::move(order));
        }
        if (others.empty() || rollouts < fewest_futures * (std::ssize(others) + 1)) return;
        const Trials::Comparison trial = trials_.compare(best_, others, rollouts);
        const auto margin = [&](const Estimate& saving) {
            return saving.mean - bar.errors * saving.error - (bar.part_of_cost + 1e-8) * trial.cost;
        };
        const auto winner = std::ranges::max_element(trial.savings, {}, margin);
        cost_ = trial.cost;
        if (margin(*winner) <= 0) return;
        best_ = std::move(others[winner - trial.savings.begin()]);
        cost_ -= winner->mean;
    }

    /// Improves the whole order, by the backward pass.
    void rebalance(std::int64_t rollouts) {
        if (rollouts < 5 * fewest_futures) return;
        const std::vector<double> weights = trials_.weights(best_, 2 * rollouts / 5);
        challenge({rebalanced(now_, best_, weights, 0.25), rebalanced(now_, best_, weights, 1)},
                  clearly_better, 3 * rollouts / 5);
    }

    /// Improves the assignment, by the exact step. Where the rollouts do not reach to every job, it
    /// weighs the last jobs that have a crew against the first that wait.
    void reassign(std::int64_t rollouts) {
        const std::int64_t weighing = 3 * rollouts / 5;
        const int jobs = now_.graph.jobs();
        const int locked = now_.preempt ? 0 : static_cast<int>(now_.in_hand.size());
        const auto count = static_cast<int>(
            std::min<std::int64_t>(weighing / (2 * fewest_futures) - 1, jobs - locked));
        if (count < 2) return;
        const auto stretch = std::span(best_).subspan(
            std::clamp(now_.crews - count / 2, locked, jobs - count), count);
        const std::vector<Estimate> savings = trials_.successors(best_, stretch, weighing).savings;
        challenge({improved(now_, best_, stretch, savings)}, clearly_better, rollouts - weighing);
    }

    const Order& best() const { return best_; }

    Choice choice(const Accrued& accrued) const {
        Choice result{best_, trials_.rollouts_used()};
        if (now_.objective.kind == Objective::Kind::threshold) {
            result.belief.predicted = accrued.day + cost_;
        } else if (now_.objective.kind == Objective::Kind::outage) {
            result.belief.predicted = accrued.outage + cost_ * now_.graph.total_demand();
        }
        return result;
    }

  private:
    const Situation& now_;
    Trials trials_;
    Order best_;
    double cost_ = not_available;
};

}  // namespace

Choice choose_by_lookahead(const Situation& now, const PlanningContext& context) {
    const int endgame = endgame_jobs(context.settings, now.objective, now.preempt);
    if (now.graph.jobs() <= endgame && now.is_memoryless())
        return choose_exactly(now, context, endgame);

    const std::int64_t tenth = context.settings.budget / 10;
    const int rounds = static_cast<int>(std::clamp(std::round(std::sqrt(tenth / 500)), 1.0, 16.0));
    Search search(now, context);
    search.challenge(fresh_starts(now), clearly_better, 2 * tenth);
    if (!now.previous.empty()) search.challenge({now.previous}, no_worse, tenth);
    for (int round = 0; round < rounds; ++round) search.rebalance(4 * tenth / rounds);
    search.reassign(2 * tenth);
    const auto assigned = std::span(search.best()).first(now.crews);
    if (std::ranges::any_of(now.in_hand,
                            [&](int job) { return std::ranges::count(assigned, job) == 0; })) {
        search.challenge({put_first(now.in_hand, search.best())}, not_clearly_worse, tenth);
    }
    return search.choice(context.accrued);
}

Needs lookahead_needs(const Strategy& strategy, int damaged) {
    if (strategy.crews.roster) return routing_needs(strategy, damaged);
    const double events = 0.4 * damaged * damaged * static_cast<double>(strategy.planner.budget);
    const int endgame = endgame_jobs(strategy.planner, strategy.objective, strategy.crews.preempt);
    return {events * seconds_per_event,
            1e3 * damaged + exact_bytes(std::min(damaged, endgame), 1, true)};
}

}  // namespace gridmend

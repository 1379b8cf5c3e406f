#include "planning/lookahead/lookahead.hpp"

#include <algorithm>
#include <cmath>

#include "planning/exact/exact.hpp"
#include "planning/lookahead/proposals.hpp"
#include "planning/lookahead/trials.hpp"

namespace gridmend {

namespace {

/// The best order found so far in one decision.
class Search {
  public:
    Search(const Situation& now, const PlanningContext& context)
        : now_(now),
          budget_(context.settings.budget),
          trials_(now, context.executor),
          best_(context.base) {}

    bool challenge(const std::vector<Order>& proposals, double part, double z) {
        std::vector<Order> others;
        for (const Order& proposal : proposals) {
            Order order = now_.feasible(proposal);
            if (order != best_ && std::ranges::count(others, order) == 0)
                others.push_back(std::move(order));
        }
        if (others.empty()) return false;
        const auto [cost, savings] = trials_.compare(best_, others, rollouts(part));
        const auto sure_of = [&](const Estimate& saving) { return saving.mean - z * saving.error; };
        const auto winner = std::ranges::max_element(savings, {}, sure_of);
        cost_ = cost;
        if (z > 0 ? !winner->above_zero(z) : sure_of(*winner) < -1e-6) return false;
        best_ = std::move(others[winner - savings.begin()]);
        cost_ -= winner->mean;
        return true;
    }

    bool rebalance(double part) {
        const std::vector<double> weights = trials_.weights(best_, rollouts(part * .4));
        std::vector<Order> proposals;
        for (const double step : {0.25, 1.0})
            proposals.push_back(rebalanced(now_, best_, weights, step));
        return challenge(proposals, part * (1 - .4), 2);
    }

    void improve(double part) {
        const int jobs = now_.graph.jobs();
        const int locked = now_.preempt ? 0 : static_cast<int>(now_.in_hand.size());
        const int count = static_cast<int>(
            std::clamp<std::int64_t>(rollouts(part * 0.6) / 128, 2, jobs - locked));
        const int first = std::clamp(now_.crews - count / 2, locked, jobs - count);
        const auto stretch = std::span(best_).subspan(first, count);
        const auto savings = trials_.successors(best_, stretch, rollouts(part * 0.6)).savings;
        challenge({improved(now_, best_, stretch, savings)}, part * 0.4, 2);
    }

    const Order& best() const { return best_; }
    double cost() const { return cost_; }
    std::int64_t rollouts_used() const { return trials_.rollouts_used(); }

  private:
    std::int64_t rollouts(double part) const {
        return static_cast<std::int64_t>(part * static_cast<double>(budget_));
    }

    const Situation& now_;
    std::int64_t budget_;
    Trials trials_;
    Order best_;
    double cost_ = not_available;
};

}  // namespace

Choice choose_by_lookahead(const Situation& now, const PlanningContext& context) {
    if (now.graph.jobs() <= 18 && now.preempt && now.objective.kind != Objective::Kind::benefit)
        return choose_exactly(now, context, 18);
    Search search(now, context);
    search.challenge(other_goals(now), 0.2, 2);
    if (!now.previous.empty()) search.challenge({now.previous}, 0.1, 0);
    for (int round = 0; round < 2; ++round) search.rebalance(0.4 / 2);
    search.improve(0.2);

    search.challenge({put_first(now.in_hand, search.best())}, 0.1, -1);
    return {search.best(), search.rollouts_used()};
}

Needs lookahead_needs(const Strategy& strategy, int damaged) {
    const double events = 0.5 * damaged * damaged * static_cast<double>(strategy.planner.budget);
    return {events * seconds_per_event, 1e3 * damaged};
}

}  // namespace gridmend

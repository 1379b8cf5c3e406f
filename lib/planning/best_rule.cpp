#include "planning/best_rule.hpp"

#include <algorithm>
#include <deque>

#include "planning/lookahead/trials.hpp"
#include "planning/price.hpp"
#include "planning/unseen/rehearsals.hpp"

namespace gridmend {

namespace {

/// What each of `orders` saves on the base. It adds to `samples`.
std::vector<Estimate> savings_of(const std::vector<Order>& orders, const Situation& now,
                                 const PlanningContext& context, std::int64_t& samples) {
    const std::int64_t budget = context.settings.budget / 8;
    if (!now.doubt) {
        Trials trials(now, context.executor, 1);
        Trials::Comparison trial =
            trials.compare(context.base, orders, rollouts_for(now.graph, budget));
        samples += trials.rollouts_used();
        return std::move(trial.savings);
    }
    const Ranking base(now, context.base);
    std::deque<Ranking> rankings;
    std::vector<Script> others;
    others.reserve(orders.size());
    for (const Order& order : orders) others.push_back({{}, &rankings.emplace_back(now, order)});
    SearchTrials trials(now, context.executor, 1);
    Trials::Comparison trial = trials.compare(
        {{}, &base}, others,
        std::max<std::int64_t>(16, rehearsals_for(now, budget) / std::ssize(others)));
    samples += trials.rehearsals_used();
    return std::move(trial.savings);
}

}  // namespace

std::vector<PlanningContext::Base> other_bases(const Situation& now, std::span<const Rule> rules,
                                               const Order& base) {
    std::vector<PlanningContext::Base> others;
    for (const Rule& rule : rules) {
        if (rule.only_searches && !now.doubt) continue;
        Order order = rule(now);
        if (order != base && std::ranges::count(others, order, &PlanningContext::Base::order) == 0)
            others.push_back({std::move(order), rule.drawn});
    }
    return others;
}

std::int64_t switch_to_best_rule(const Situation& now, std::span<const Rule> rules,
                                 PlanningContext& context) {
    std::vector<Order> orders;
    for (auto& other : other_bases(now, rules, context.base))
        orders.push_back(std::move(other.order));
    if (orders.empty()) return 0;
    std::int64_t samples = 0;
    const std::vector<Estimate> savings = savings_of(orders, now, context, samples);
    const auto best = std::ranges::max_element(savings, {}, &Estimate::mean);
    if (best->mean > 2 * best->error) context.base = orders[best - savings.begin()];
    return samples;
}

}  // namespace gridmend

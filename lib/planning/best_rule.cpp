#include "planning/best_rule.hpp"

#include <algorithm>

#include "planning/lookahead/trials.hpp"

namespace gridmend {

std::int64_t switch_to_best_rule(const Situation& now, std::span<const Rule> rules,
                                 PlanningContext& context) {
    std::vector<Order> orders;
    for (const Rule& rule : rules) {
        Order order = rule(now);
        if (order != context.base && std::ranges::count(orders, order) == 0)
            orders.push_back(std::move(order));
    }
    if (orders.empty()) return 0;
    Trials trials(now, context.executor, 1);
    const std::vector<Estimate> savings =
        trials.compare(context.base, orders, context.settings.budget / 8).savings;
    const auto best = std::ranges::max_element(savings, {}, &Estimate::mean);
    if (best->mean > 2 * best->error) context.base = orders[best - savings.begin()];
    return trials.rollouts_used();
}

}  // namespace gridmend

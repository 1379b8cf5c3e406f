#include "recovery/situation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gridmend {

Order Situation::feasible(Order order) const {
    return preempt ? std::move(order) : put_first(in_hand, order);
}

bool Situation::is_certain() const {
    return !work.empty() &&
           std::ranges::all_of(work, [](const WorkLeft& left) { return left.law().spread() == 0; });
}

Situation first_situation(DamageGraph graph, const Objective& objective, int crews) {
    Forest forest = cheapest_forest(graph, graph.mean_days());
    const int useful_crews = std::min(crews, graph.jobs());
    return {std::move(graph), std::move(forest), objective, useful_crews};
}

Order put_first(const std::vector<int>& first, const Order& order) {
    std::vector<char> placed(order.size());
    Order result;
    result.reserve(order.size());
    for (const auto* jobs : {&first, &order}) {
        for (const int job : *jobs) {
            if (std::exchange(placed[job], 1) == 0) result.push_back(job);
        }
    }
    return result;
}

Order identity_order(int jobs) {
    Order order(jobs);
    std::iota(order.begin(), order.end(), 0);
    return order;
}

}  // namespace gridmend

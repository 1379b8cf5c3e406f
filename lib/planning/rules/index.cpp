#include <algorithm>

#include "planning/rules/goal_set.hpp"
#include "planning/rules/ratio_blocks.hpp"
#include "planning/rules/rules.hpp"

namespace gridmend {

namespace {

/// Each block is due when the crews, working as one, would finish it. A job's place is that day
/// less half its own length, so a long job of an important block goes before short ones. A whole
/// length saves no more on trees, and less on meshes. One crew needs no lead.
Order outage_order(const Situation& situation, const RatioBlocks& by_ratio) {
    const std::vector<double>& days = situation.graph.mean_days();
    const double lead = 0.5 * (1 - 1.0 / situation.crews);
    std::vector<double> start(days.size());
    double due = 0;
    int position = 0;
    for (const auto& block : by_ratio.blocks) {
        if (block.demand <= 0) break;
        due += block.work / situation.crews;
        for (; position < block.end; ++position) {
            const int job = by_ratio.order[position];
            start[job] = due - lead * days[job];
        }
    }
    Order order = by_ratio.order;
    std::stable_sort(order.begin(), order.begin() + position,
                     [&](int a, int b) { return start[a] < start[b]; });
    return order;
}

}  // namespace

Order index_order(const Situation& situation) {
    const DamageGraph& graph = situation.graph;
    const RatioBlocks by_ratio = ratio_blocks(situation.forest, graph.mean_days());
    Order order = outage_order(situation, by_ratio);
    if (situation.objective.kind != Objective::Kind::threshold) return order;

    // Longest expected job first finishes a fixed set of exponential jobs soonest.
    const double needed =
        graph.dark_demand() - dark_allowed(graph.total_demand(), situation.objective.share);
    std::vector<int> goal =
        cheapest_goal_set(situation.forest, graph.mean_days(), by_ratio.order, needed);
    std::ranges::stable_sort(goal, {}, [&](int job) { return -graph.mean_days()[job]; });
    return put_first(goal, order);
}

}  // namespace gridmend

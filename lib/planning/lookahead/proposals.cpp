#include "planning/lookahead/proposals.hpp"

#include <algorithm>
#include <cmath>

#include "planning/rules/rules.hpp"

namespace gridmend {

namespace {

struct Run {
    int end;
    double weight, work;

    double ratio() const { return weight / work; }
};

/// Pools adjacent violators, until the runs' ratios fall.
std::vector<Run> falling_runs(const Order& order, std::span<const double> weights,
                              std::span<const double> days) {
    std::vector<Run> runs;
    for (int position = 0; position < order.size(); ++position) {
        Run run{position + 1, weights[order[position]], days[order[position]]};
        for (; !runs.empty() && runs.back().ratio() <= run.ratio(); runs.pop_back()) {
            run.weight += runs.back().weight;
            run.work += runs.back().work;
        }
        runs.push_back(run);
    }
    return runs;
}

}  // namespace

std::vector<Order> fresh_starts(const Situation& now) {
    std::vector<Order> orders = {index_order(now), rho_order(now), downstream_order(now)};
    if (now.objective.kind != Objective::Kind::threshold) return orders;
    Situation other = now;
    for (const double part_left_dark : {0.8, 0.5}) {
        other.objective.share = 1 - part_left_dark * (1 - now.objective.share);
        orders.push_back(index_order(other));
    }
    return orders;
}

Order rebalanced(const Situation& now, const Order& order, std::span<const double> weights,
                 double step) {
    constexpr double least_part = 0.1;  // Of its run's ratio, for a job that was never waited for.
    const std::vector<double>& days = now.graph.mean_days();
    std::vector<double> start(order.size());
    double clock = 0;
    int position = 0;
    for (const Run& run : falling_runs(order, weights, days)) {
        for (; position < run.end; ++position) {
            const int job = order[position];
            const double part = run.weight > 0 ? weights[job] / days[job] / run.ratio() : 1;
            start[job] =
                clock - step * days[job] * std::log((part + least_part) / (1 + least_part));
            clock += days[job] / now.crews;
        }
    }
    Order result = order;
    std::ranges::stable_sort(result, {}, [&](int job) { return start[job]; });
    return result;
}

Order improved(const Situation& now, const Order& order, std::span<const int> jobs,
               std::span<const Estimate> savings) {
    std::vector<char> has_crew(order.size());
    for (const int job : std::span(order).first(now.crews)) has_crew[job] = 1;
    std::vector<std::pair<double, int>> working, waiting;
    for (int i = 0; i < jobs.size(); ++i) {
        const int job = jobs[i];
        const double doubt = has_crew[job] != 0 ? savings[i].error : -savings[i].error;
        const double worth = (savings[i].mean + doubt) / now.graph.mean_days()[job];
        (has_crew[job] != 0 ? working : waiting).emplace_back(worth, job);
    }
    std::ranges::sort(working);
    std::ranges::sort(waiting, std::greater<>());
    for (int i = 0; i < std::min(working.size(), waiting.size()); ++i) {
        if (waiting[i].first <= working[i].first) break;
        std::swap(has_crew[waiting[i].second], has_crew[working[i].second]);
    }
    Order result = order;
    std::stable_partition(result.begin(), result.end(),
                          [&](int job) { return has_crew[job] != 0; });
    return result;
}

}  // namespace gridmend

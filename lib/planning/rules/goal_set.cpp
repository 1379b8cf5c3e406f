#include "planning/rules/goal_set.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend {

namespace {

constexpr int jobs_in_doubt = 200;  // On either side of the place where the goal is reached.
constexpr int most_units = 1024;

/// A job in depth-first order, so that leaving it out skips straight past its descendants.
struct Item {
    int job = 0;
    int skip_to = 0;
    int units = 0;
    double demand = 0;
};

/// A unit of work that measures every job exactly, if a coarse enough one exists.
double unit_of_work(std::span<const int> jobs, std::span<const double> work, double budget) {
    double least = budget;
    for (const int job : jobs) least = std::min(least, work[job]);
    for (int parts = 1; parts <= 10 && budget / least * parts <= most_units; ++parts) {
        const double unit = least / parts;
        const auto whole = [&](int job) {
            return std::abs(std::remainder(work[job], unit)) < 1e-9;
        };
        if (std::ranges::all_of(jobs, whole)) return unit;
    }
    return budget / most_units;
}

/// `jobs` has parents before children; a parent that is not among them is repaired anyway.
std::vector<Item> depth_first(const Forest& forest, std::span<const int> jobs) {
    std::vector<int> size(forest.parent.size());
    for (const int job : jobs) size[job] = 1;
    const auto has_parent = [&](int job) {
        return forest.parent[job] >= 0 && size[forest.parent[job]] > 0;
    };
    std::for_each(jobs.rbegin(), jobs.rend(), [&](int job) {
        if (has_parent(job)) size[forest.parent[job]] += size[job];
    });
    std::vector<Item> items(jobs.size());
    std::vector<int> next_child(forest.parent.size());
    int next_root = 0;
    for (const int job : jobs) {
        int& place = has_parent(job) ? next_child[forest.parent[job]] : next_root;
        items[place] = {job, place + size[job], 0, forest.demand[job]};
        next_child[job] = place + 1;
        place += size[job];
    }
    return items;
}

/// Row i, column u: the most demand that items i and later restore with u units of work.
std::vector<double> most_demand(const std::vector<Item>& items, int columns) {
    std::vector<double> table((items.size() + 1) * columns);
    for (int i = static_cast<int>(items.size()) - 1; i >= 0; --i) {
        double* row = &table[i * columns];
        const double* taken = row + columns;
        std::copy_n(&table[items[i].skip_to * columns], columns, row);
        const auto [job, skip_to, cost, demand] = items[i];
        for (int u = cost; u < columns; ++u) row[u] = std::max(row[u], demand + taken[u - cost]);
    }
    return table;
}

/// Marks the cheapest of `doubtful` that restore `needed`, as its first `enough` jobs do.
void settle(const Forest& forest, std::span<const double> work, std::span<const int> doubtful,
            int enough, double needed, std::vector<char>& chosen) {
    double budget = 0;
    for (const int job : doubtful.first(enough)) budget += work[job];
    const double unit = unit_of_work(doubtful, work, budget);
    const auto units = [&](int job) {
        return static_cast<int>(std::clamp(std::round(work[job] / unit), 1.0, 2.0 * most_units));
    };
    std::vector<Item> items = depth_first(forest, doubtful);
    for (Item& item : items) item.units = units(item.job);
    int columns = 1;
    for (const int job : doubtful.first(enough)) columns += units(job);

    const std::vector<double> table = most_demand(items, columns);
    int left = 0;
    while (left + 1 < columns && table[left] < needed) ++left;
    for (int i = 0; i < items.size();) {
        if (table[i * columns + left] > table[items[i].skip_to * columns + left]) {
            chosen[items[i].job] = 1;
            left -= items[i++].units;
        } else {
            i = items[i].skip_to;
        }
    }
}

}  // namespace

std::vector<int> cheapest_goal_set(const Forest& forest, std::span<const double> work,
                                   const Order& by_ratio, double needed) {
    const int jobs = static_cast<int>(by_ratio.size());
    int reach = 0;
    for (double restored = 0; reach < jobs && restored < needed;) {
        restored += forest.demand[by_ratio[reach++]];
    }
    if (reach == 0) return {};
    const int certain = std::max(0, reach - jobs_in_doubt);
    std::vector<char> chosen(jobs);
    for (const int job : std::span(by_ratio).first(certain)) {
        chosen[job] = 1;
        needed -= forest.demand[job];
    }
    const int end = std::min(jobs, reach + jobs_in_doubt);
    settle(forest, work, std::span(by_ratio).subspan(certain, end - certain), reach - certain,
           needed, chosen);
    std::vector<int> goal;
    std::ranges::copy_if(by_ratio, std::back_inserter(goal), [&](int job) { return chosen[job]; });
    return goal;
}

}  // namespace gridmend

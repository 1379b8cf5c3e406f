#include "advice/changes.hpp"

#include <algorithm>
#include <set>

#include "crews/muster.hpp"
#include "planning/rules/rules.hpp"

namespace gridmend {

namespace {

void add_redirects(const EarlierPlan& last, const Schedule& schedule, const std::set<int>& damaged,
                   Changes& changes) {
    const auto is_damaged = [&](int component) { return damaged.contains(component); };
    for (int crew = 0; schedule.rostered && crew < schedule.crews.size(); ++crew) {
        const auto route = last.routes.find(schedule.crews[crew].id);
        if (route == last.routes.end()) continue;
        const auto next = std::ranges::find_if(route->second, is_damaged);
        const int from = next != route->second.end() ? *next : -1;
        const int to = schedule.routes[crew].empty()
                           ? -1
                           : schedule.tasks[schedule.routes[crew].front()].component;
        if (from != to) changes.redirected.push_back({route->first, from, to});
    }
    if (schedule.rostered) return;

    // The last order would have given its first jobs to the crews.
    std::vector<int> planned, taken;
    for (const Task& task : schedule.tasks) {
        if (task.has_crew()) taken.push_back(task.component);
    }
    std::ranges::copy_if(last.order, std::back_inserter(planned), is_damaged);
    planned.resize(std::min(planned.size(), taken.size()));
    std::erase_if(planned, [&](int component) { return std::erase(taken, component) > 0; });
    for (std::size_t i = 0; i < planned.size(); ++i)
        changes.redirected.push_back({"", planned[i], taken[i]});
}

}  // namespace

Question going_on_from(Question question, const EarlierPlan& last) {
    if (question.strategy.crews.roster) {
        for (const RosteredCrew& crew : crews_of(question.strategy.crews, 0)) {
            const auto route = last.routes.find(crew.id);
            if (!last.routes.empty())
                question.last_routes.push_back(route != last.routes.end() ? route->second
                                                                          : std::vector<int>());
        }
        return question;
    }
    const Situation now = question.situation();
    question.last_order =
        now.graph.components_of(put_first(now.graph.jobs_of(last.order), index_order(now)));
    return question;
}

Changes changes_since(const EarlierPlan& last, double elapsed, const Network& network,
                      const Schedule& schedule, const Restoration& times) {
    Changes changes{elapsed};
    const std::set<int> before(last.order.begin(), last.order.end());
    std::set<int> damaged;
    for (const Task& task : schedule.tasks) {
        if (!damaged.insert(task.component).second) continue;
        if (!before.contains(task.component)) changes.new_jobs.push_back(task.component);
    }
    changes.repaired = static_cast<int>(before.size() + changes.new_jobs.size() - damaged.size());
    add_redirects(last, schedule, damaged, changes);

    for (const auto& [node, back, chance_dark] : times.places) {
        const auto old = last.restoration.find(network.nodes()[node].id);
        if (old == last.restoration.end()) {
            if (!last.restoration.empty()) changes.newly_dark.push_back(node);
            continue;
        }
        const double was = old->second - elapsed, slack = 1.0 / 48 + 0.03 * back.likely.mean;
        if (back.likely.mean > was + slack)
            changes.slipped.push_back({node, was, back.likely.mean});
        changes.earlier += back.likely.mean < was - slack ? 1 : 0;
    }
    if (!last.restoration.empty())
        changes.restored = static_cast<int>(last.restoration.size() + changes.newly_dark.size() -
                                            times.places.size());
    std::ranges::stable_sort(changes.slipped, {},
                             [](const Changes::Slip& slip) { return slip.was - slip.now; });
    return changes;
}

}  // namespace gridmend

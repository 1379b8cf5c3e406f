#include "gridmend/plan.hpp"

#include "crews/muster.hpp"

namespace gridmend {

void Plan::adopt(const Choice& choice, Executor& executor) {
    const Situation& now = situation;
    const std::vector<double>& work = now.graph.mean_days();
    const std::vector<double> behind = now.forest.downstream_demand();
    std::vector<bool> in_hand(work.size());
    for (const int job : now.in_hand) in_hand[job] = true;
    const std::vector<Visit> visits =
        now.field ? timetable(*now.field, choice.routes, work) : std::vector<Visit>();

    for (const int job : now.field ? order_of(*now.field, choice.routes, work) : choice.order) {
        const int component = now.graph.component(job);
        Entry entry{network.component_id(component), network.component_kind(component), "",
                    work[job], behind[job]};
        bool has_crew = entries.size() < now.crews, goes_on = in_hand[job];
        if (now.field) {
            const int crew = entry.visit.emplace(visits[job]).crew;
            has_crew = choice.routes[crew].front() == job;
            goes_on = now.field->crews[crew].job == job;
        }
        entry.action =
            has_crew ? (goes_on ? "continue" : "start") : (in_hand[job] ? "pause" : "wait");
        entries.push_back(std::move(entry));
    }
    if (now.field) {
        for (const RosteredCrew& crew : crews_of(strategy.crews, 0)) crews.push_back(crew.id);
    }
    samples = choice.samples;
    forecast = now.field ? gridmend::forecast(now, choice.routes, executor)
                         : gridmend::forecast(now, choice.order, executor);
}

std::vector<std::vector<const Plan::Entry*>> Plan::routes() const {
    std::vector<std::vector<const Entry*>> all(crews.size());
    for (const Entry& entry : entries) {
        if (entry.visit) all[entry.visit->crew].push_back(&entry);
    }
    return all;
}

}  // namespace gridmend

#include "recovery/closed_loop.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "crews/dispatch.hpp"

namespace gridmend {

namespace {

constexpr double not_yet = std::numeric_limits<double>::infinity();

Choice ask(Policy& policy, Situation& now, const History& history, Executor& executor) {
    Choice choice = policy.choose(now, history, executor);
    if (now.field && choice.routes.empty())
        choice.routes = dispatch(*now.field, choice.order, now.graph.mean_days());
    return choice;
}

}  // namespace

ClosedLoop::ClosedLoop(const World& world, Scenario scenario, const CrewSettings& crews,
                       const Objective& objective)
    : world_(world),
      scenario_(std::move(scenario)),
      objective_(objective),
      initial_(world.network, scenario_.mean_days),
      crews_(make_crews(crews, scenario_, world.network)),
      state_(crews_->start()) {}

History ClosedLoop::history() const {
    std::vector<double> done = initial_.per_job(state_.repaired_at);
    for (const int job : initial_.jobs_of(state_.order)) done[job] = not_yet;
    if (state_.epoch == 0) std::ranges::fill(done, not_yet);
    return {initial_, std::move(done), state_.day, world_.service};
}

Situation ClosedLoop::situation() const { return situation(history()); }

Situation ClosedLoop::situation(const History& history) const {
    std::vector<int> left;
    for (int job = 0; job < initial_.jobs(); ++job) {
        if (history.done[job] == not_yet) left.push_back(job);
    }
    DamageGraph graph = world_.knowledge.seen(initial_, left);
    std::vector<WorkLeft> work;
    for (int job = 0; job < graph.jobs() && !scenario_.laws.empty(); ++job) {
        const int component = graph.component(job);
        work.emplace_back(scenario_.laws[component], scenario_.mean_days[component],
                          state_.worked[component]);
        graph.set_mean_days(job, work.back().mean());
    }
    CrewView crews = crews_->view(state_, graph);
    Situation now = first_situation(std::move(graph), objective_, crews.count);
    now.preempt = crews.preempt;
    now.in_hand = std::move(crews.in_hand);
    now.previous = now.graph.jobs_of(state_.order);
    now.streams = {world_.seed, Purpose::future_work, scenario_.index,
                   static_cast<std::uint32_t>(state_.epoch)};
    now.work = std::move(work);
    now.field = std::move(crews.field);
    for (const std::vector<int>& route : state_.routes)
        now.previous_routes.push_back(now.graph.jobs_of(route));
    return now;
}

Choice ClosedLoop::choose(Policy& policy, Executor& executor) const {
    const History past = history();
    Situation now = situation(past);
    return ask(policy, now, past, executor);
}

void ClosedLoop::step(Policy& policy, Executor& executor) {
    if (!crews_->can_go_on(state_, policy.is_settled())) {
        const History past = history();
        Situation now = situation(past);
        const Choice choice = ask(policy, now, past, executor);
        state_.order = now.graph.components_of(choice.order);
        state_.routes.clear();
        for (const std::vector<int>& route : choice.routes)
            state_.routes.push_back(now.graph.components_of(route));
        state_.q_samples += choice.samples;
        if (choice.belief.damaged > 0) state_.decisions.push_back(choice.belief);
    }
    crews_->work_until_next_repair(state_);
}

Recovery ClosedLoop::result() const {
    return {.metrics = measure(initial_, history().done, objective_.share, world_.service),
            .crews = crews_->count(),
            .moves = state_.moves,
            .q_samples = state_.q_samples,
            .repaired_at = state_.repaired_at,
            .shifts = state_.shifts,
            .decisions = state_.decisions,
            .trips = state_.trips};
}

}  // namespace gridmend

#include "recovery/closed_loop.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "crews/dispatch.hpp"
#include "service/outline.hpp"

namespace gridmend {

ClosedLoop::ClosedLoop(const World& world, Scenario scenario, const CrewSettings& crews,
                       const Objective& objective, Flow flow, const KnowledgeSettings& knowledge)
    : world_(world),
      scenario_(std::move(scenario)),
      objective_(objective),
      flow_(flow),
      initial_(world.network, scenario_.mean_days, flow),
      knowledge_(make_knowledge(world.network, scenario_, initial_, flow, knowledge, world.seed)),
      crews_(make_crews(crews_to_send(crews, knowledge, initial_.jobs()), knowledge_->errands(),
                        world.network)),
      state_(start()) {}

Fieldwork ClosedLoop::start() const {
    Fieldwork state = crews_->start();
    knowledge_->learn(state);
    return state;
}

History ClosedLoop::history() const {
    return {initial_, initial_.per_job(knowledge_->days_done(state_)), state_.day};
}

Situation ClosedLoop::situation() const { return situation(knowledge_->see(state_)); }

Situation ClosedLoop::situation(Sight sight) const {
    CrewView crews = crews_->view(state_, sight.graph);
    Situation now = first_situation(std::move(sight.graph), objective_, crews.count);
    now.preempt = crews.preempt;
    now.in_hand = std::move(crews.in_hand);
    now.previous = now.graph.jobs_of(state_.order);
    now.streams = {world_.seed, Purpose::future_work, scenario_.index,
                   static_cast<std::uint32_t>(state_.events())};
    now.work = std::move(sight.work);
    now.field = std::move(crews.field);
    now.doubt = std::move(sight.doubt);
    for (int crew = 0; crew < state_.routes.size() && crew < crews_->count(); ++crew)
        now.previous_routes.push_back(now.graph.jobs_of(state_.routes[crew]));
    return now;
}

Choice ClosedLoop::ask(Policy& policy, Situation& now, Executor& executor) const {
    now.forest = outline(now.graph, std::move(now.forest));
    const History past =
        knowledge_->is_full()
            ? history()
            : History{now.graph, std::vector(now.graph.jobs(), not_yet), state_.day};
    Choice choice = policy.choose(now, past, executor);
    if (now.field && choice.routes.empty())
        choice.routes = dispatch(*now.field, choice.order, now.graph.mean_days());
    if (!knowledge_->is_full()) choice.belief.predicted = not_available;
    return choice;
}

Choice ClosedLoop::choose(Policy& policy, Executor& executor) const {
    Situation now = situation();
    return ask(policy, now, executor);
}

/// A thirty-second to a sixteenth of what is left is repaired between two orders. So all the orders
/// of a recovery cost some tens of times the first, and not thousands.
bool ClosedLoop::steady_policy_is_due() const {
    const int most_jobs_for_every_epoch = initial_.is_rationed() ? 100 : 2500;
    if (initial_.jobs() <= most_jobs_for_every_epoch) return true;
    const unsigned left = initial_.jobs() - state_.epoch,
                   interval = std::bit_floor(std::max(1U, left / 16));
    // Several repairs may have ended at once, and each has left a crew idle.
    return (interval - left % interval) % interval < std::ranges::count(state_.open_shift, -1);
}

void ClosedLoop::step(Policy& policy, Executor& executor) {
    const bool settled = policy.is_settled() || (policy.is_steady() && !steady_policy_is_due());
    if (!crews_->can_go_on(state_, settled)) {
        Sight sight = knowledge_->see(state_);
        const std::vector<int> proven = std::move(sight.proven);
        Situation now = situation(std::move(sight));
        const Choice choice = ask(policy, now, executor);
        for (const int component : proven) state_.work_left[component] = 0;
        state_.order = now.graph.components_of(choice.order);
        state_.routes.clear();
        for (const std::vector<int>& route : choice.routes)
            state_.routes.push_back(now.graph.components_of(route));
        state_.q_samples += choice.samples;
        if (choice.belief.damaged > 0) state_.decisions.push_back(choice.belief);
    }
    crews_->work_until_next_repair(state_);
    knowledge_->learn(state_);
}

void ClosedLoop::add_search(Recovery& recovery) const {
    // What is still under way when the last repair ends is an inspection too.
    const auto is_repair = [&](const Shift& shift) {
        return shift.start + shift.end > 2 * state_.inspected_at[shift.component];
    };
    std::ranges::remove_copy_if(recovery.shifts, std::back_inserter(recovery.inspections),
                                is_repair);
    std::erase_if(recovery.shifts, std::not_fn(is_repair));
    recovery.suspects = knowledge_->chances(start());
}

Recovery ClosedLoop::result() const {
    const std::vector<double> done = history().done;
    Recovery recovery{.metrics = measure(initial_, done, objective_.share),
                      .crews = crews_->count(),
                      .moves = state_.moves,
                      .q_samples = state_.q_samples,
                      .repaired_at = state_.repaired_at,
                      .shifts = state_.shifts,
                      .decisions = state_.decisions,
                      .trips = state_.trips};
    if (!knowledge_->is_full()) add_search(recovery);
    if (!keeps_course(world_.network, flow_)) return recovery;
    Course course = initial_.service().course(world_.network, initial_, done);
    for (int layer = 0; layer < world_.network.layers().size(); ++layer) {
        const LayerCurve curve = layer_curve(course.levels, layer, &Course::Level::served);
        recovery.layers.push_back(measure(curve.restored, curve.total, done, objective_.share));
    }
    recovery.served_at = std::move(course.node_days);
    recovery.levels = std::move(course.levels);
    recovery.switching = std::move(course.switching);
    return recovery;
}

}  // namespace gridmend

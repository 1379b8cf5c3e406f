#include "planning/simulation.hpp"

#include <algorithm>
#include <limits>

#include "planning/best_rule.hpp"
#include "planning/exact/exact.hpp"
#include "planning/exact/exact_cache.hpp"
#include "planning/lower_bound.hpp"
#include "recovery/fieldwork.hpp"

namespace gridmend {

namespace {

/// `values`, which are per component, per job.
std::vector<double> per_job(const DamageGraph& graph, const std::vector<double>& values) {
    std::vector<double> result;
    result.reserve(graph.jobs());
    for (const int component : graph.components()) result.push_back(values[component]);
    return result;
}

bool has_a_choice(const Situation& now) {
    const bool crew_is_free = now.preempt || now.in_hand.size() < now.crews;
    return crew_is_free && now.graph.jobs() > now.crews && !goal_met(now.graph, now.objective);
}

}  // namespace

Testbed::Testbed(const Network& the_network, const Methods& the_methods, std::uint64_t the_seed)
    : network(the_network),
      methods(the_methods),
      seed(the_seed),
      exact(std::make_shared<ExactCache>()) {}

struct Simulation::Parts {
    const Testbed& testbed;
    Strategy strategy;
    Scenario scenario;
    DamageGraph initial;
    const Planner* planner;
    Checkpoint state;
    std::shared_ptr<const ExactPolicy> solved;

    int crews() const { return strategy.crews.crews_for(initial.jobs()); }

    /// The rule that this case is compared with.
    const Rule& base_rule() const {
        const PlannerSettings& settings = strategy.planner;
        if (settings.base.empty() || !testbed.methods.uses(settings, "base")) {
            return testbed.methods.rule(testbed.methods.default_base(settings.method));
        }
        return testbed.methods.rule(settings.base == "best" ? "index" : settings.base);
    }

    /// The rule that decides when no planner does.
    const Rule& rule() const {
        if (planner == nullptr) return testbed.methods.rule(strategy.planner.method);
        const bool has_base = testbed.methods.uses(strategy.planner, "base");
        return has_base ? base_rule() : testbed.methods.rule("index");
    }

    /// The day of each initial job's repair; infinite for those that are still damaged.
    std::vector<double> days_done() const {
        std::vector<double> done = per_job(initial, state.repaired_at);
        for (const int job : initial.jobs_of(state.order)) done[job] = not_yet;
        if (state.epoch == 0) std::ranges::fill(done, not_yet);
        return done;
    }

    /// It starts from the same damage whenever it is first asked for, so a resumed recovery gets
    /// the same bits.
    const ExactPolicy& exact_policy(int jobs) {
        if (solved) return *solved;
        const std::vector<double> done = days_done();
        Order last = identity_order(initial.jobs());
        std::ranges::stable_sort(last, {}, [&](int job) { return -done[job]; });
        last.resize(std::min(jobs, initial.jobs()));
        std::ranges::sort(last);
        solved = testbed.exact->policy(initial.remaining(last), strategy.objective, crews(),
                                       strategy.crews.preempt);
        return *solved;
    }

    Choice choose(const Situation& now, Executor& executor) {
        if (planner == nullptr || !has_a_choice(now)) return {rule()(now)};
        PlanningContext context{
            strategy.planner,
            rule()(now),
            rule().drawn,
            executor,
            accrue(initial, days_done(), state.day),
            [this](int jobs) -> const ExactPolicy& { return exact_policy(jobs); }};
        std::int64_t samples = 0;
        if (strategy.planner.base == "best" && testbed.methods.uses(strategy.planner, "base")) {
            samples = switch_to_best_rule(now, testbed.methods.rules(), context);
        }
        Choice choice = planner->choose(now, context);
        choice.samples += samples;
        choice.belief.epoch = state.epoch;
        choice.belief.day = state.day;
        choice.belief.damaged = now.graph.jobs();
        return choice;
    }

    static constexpr double not_yet = std::numeric_limits<double>::infinity();
};

Simulation::Simulation(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario)
    : parts_(new Parts{testbed, strategy, scenario,
                       DamageGraph(testbed.network, scenario.mean_days),
                       find_planner(strategy.planner.method)}) {
    const int jobs = parts_->initial.jobs();
    testbed.methods.check(strategy, jobs);
    parts_->state = start_recovery(scenario, std::min(parts_->crews(), jobs));
}

Simulation::~Simulation() = default;

bool Simulation::done() const { return parts_->state.epoch == parts_->initial.jobs(); }

const Checkpoint& Simulation::checkpoint() const { return parts_->state; }

void Simulation::restore(const Checkpoint& checkpoint) {
    parts_->state = checkpoint;
    parts_->solved.reset();
}

Situation Simulation::situation() const {
    const auto& [testbed, strategy, scenario, initial, planner, state, solved] = *parts_;
    const std::vector<double> done = parts_->days_done();
    std::vector<int> kept;
    for (int job = 0; job < initial.jobs(); ++job) {
        if (done[job] == Parts::not_yet) kept.push_back(job);
    }
    Situation now = first_situation(initial.remaining(kept), strategy.objective, parts_->crews());
    now.preempt = strategy.crews.preempt;
    now.in_hand = now.graph.jobs_of(components_in_hand(state));
    for (int job = 0; state.epoch == 0 && !scenario.in_progress.empty() && job < kept.size();
         ++job) {
        if (scenario.in_progress[initial.component(job)]) now.in_hand.push_back(job);
    }
    now.priority = now.graph.jobs_of(strategy.planner.priority);
    now.previous = now.graph.jobs_of(state.order);
    now.streams = {testbed.seed, Purpose::future_work, scenario.index,
                   static_cast<std::uint32_t>(state.epoch)};
    return now;
}

Choice Simulation::choose(Executor& executor) { return parts_->choose(situation(), executor); }

double Simulation::optimal_value() {
    return parts_->exact_policy(most_exact_jobs).value(situation());
}

void Simulation::step(Executor& executor) {
    Checkpoint& state = parts_->state;
    const bool keeps_its_order = parts_->planner == nullptr && parts_->rule().drawn;
    if (state.epoch == 0 || (!keeps_its_order && state.order.size() > state.open_shift.size())) {
        const Situation now = situation();
        const Choice choice = parts_->choose(now, executor);
        state.order.clear();
        for (const int job : choice.order) state.order.push_back(now.graph.component(job));
        state.q_samples += choice.samples;
        if (choice.belief.damaged > 0) state.decisions.push_back(choice.belief);
    }
    work_until_next_repair(state);
}

Recovery Simulation::finish() const {
    const auto& [testbed, strategy, scenario, initial, planner, state, solved] = *parts_;
    const auto metrics = [&](const Parts& run) {
        return measure(run.initial, run.days_done(), run.strategy.objective.share);
    };
    Strategy by_base = strategy;
    by_base.planner.method = parts_->base_rule().name;
    Simulation baseline(testbed, by_base, scenario);
    if (by_base.planner.method == strategy.planner.method) baseline.restore(state);
    for (SerialExecutor executor; !baseline.done();) baseline.step(executor);

    const int crews = parts_->crews();
    return {metrics(*parts_),
            metrics(*baseline.parts_),
            crews,
            lower_bound(initial, per_job(initial, scenario.work), crews, strategy.objective),
            state.moves,
            state.q_samples,
            state.repaired_at,
            state.shifts,
            state.decisions};
}

Recovery simulate(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario,
                  Executor& executor) {
    Simulation simulation(testbed, strategy, scenario);
    while (!simulation.done()) simulation.step(executor);
    return simulation.finish();
}

}  // namespace gridmend

#include "run/lane.hpp"

#include <fmt/format.h>

#include <bit>

namespace gridmend {
namespace {

/// One assignment in progress. Every rank of a team runs it, and the leader alone reports.
class Attempt {
  public:
    Attempt(const Workshop& shop, TeamExecutor& executor, const Assignment& assignment)
        : shop_(shop),
          executor_(executor),
          job_(assignment.job),
          effort_(assignment.effort),
          leads_(shop.team.ranks.front() == shop.transport.rank()),
          scenario_(shop.study.scenario(job_.id.scenario)),
          simulation_(shop.testbed, shop.study.cases[job_.id.case_index].strategy, scenario_) {
        if (assignment.checkpoint.epoch > 0) simulation_.restore(assignment.checkpoint);
    }

    void run() {
        try {
            while (!simulation_.done()) step();
            executor_.agree();
        } catch (const Stopped&) {
            hand_in_checkpoint();
            throw;
        }
        if (!leads_) return;
        Recovery recovery = simulation_.finish();
        count_effort();
        shop_.desk.add(FinishedRecovery{job_.id, std::move(recovery), effort_});
        shop_.desk.add_cost(job_.cost - cost_counted_);
    }

  private:
    void step() {
        shop_.desk.stop().check();
        simulation_.step(executor_);
        if (shop_.team.ranks.size() > 1) witness_state();
        if (!leads_) return;
        ++epochs_run_;
        if (since_counted_.seconds() > 0.01) count_effort();
        // The reducer saves twice in each interval too, so together they lose at most one.
        if (since_saved_.seconds() > shop_.study.output.save_seconds / 2) hand_in_checkpoint();
    }

    void witness_state() {
        const Checkpoint& state = simulation_.checkpoint();
        executor_.witness(std::bit_cast<std::uint64_t>(state.day));
        for (const int component : state.order) executor_.witness(component);
    }

    void count_effort() {
        const double seconds = since_counted_.lap();
        effort_.seconds += seconds;
        effort_.core_seconds += seconds * shop_.team.cores() / shop_.desk.busy_lanes();
        const double cost = job_.cost * (1 - job_.share_left(epochs_run_));
        shop_.desk.add_cost(cost - cost_counted_);
        cost_counted_ = cost;
    }

    void hand_in_checkpoint() {
        since_saved_.lap();
        if (!leads_ || epochs_run_ == 0) return;
        count_effort();
        shop_.desk.add(UnfinishedRecovery{job_.id, simulation_.checkpoint(), effort_});
    }

    const Workshop& shop_;
    TeamExecutor& executor_;
    Job job_;
    Effort effort_;
    bool leads_;
    Stopwatch since_counted_;
    Stopwatch since_saved_;
    int epochs_run_ = 0;
    double cost_counted_ = 0;
    Scenario scenario_;
    Simulation simulation_;
};

void run_batch(const Workshop& shop, TeamExecutor& executor, const std::vector<Assignment>& batch) {
    for (const Assignment& assignment : batch) {
        try {
            Attempt(shop, executor, assignment).run();
        } catch (const Stopped&) {
            return;
        } catch (const std::exception& error) {
            const RecoveryId id = assignment.job.id;
            const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
            shop.desk.fail(fmt::format("case \"{}\", scenario {}: {}",
                                       shop.study.cases[id.case_index].label, id.scenario,
                                       memory ? "out of memory" : error.what()));
            return;
        }
    }
}

}  // namespace

void run_lane(const Workshop& shop) {
    TeamExecutor executor(shop.transport, shop.team, shop.threads, shop.desk.stop());
    while (const auto batch = shop.desk.take_batch()) {
        run_batch(shop, executor, *batch);
        shop.desk.end_batch();
    }
}

}  // namespace gridmend

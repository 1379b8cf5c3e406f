#pragma once

#include <cstdint>
#include <memory>

#include "crews/crews.hpp"
#include "knowledge/knowledge.hpp"
#include "recovery/policy.hpp"

namespace gridmend {

/// What all recoveries of a study have in common.
struct World {
    const Network& network;
    std::uint64_t seed = 0;
};

/// One recovery: ask a policy for orders, work until a repair or an inspection ends, and ask again.
class ClosedLoop {
  public:
    /// What `world` refers to must outlive this.
    ClosedLoop(const World& world, Scenario scenario, const CrewSettings& crews,
               const Objective& objective, Flow flow = Flow::connectivity,
               const KnowledgeSettings& knowledge = {});
    ClosedLoop(const ClosedLoop&) = delete;
    ClosedLoop& operator=(const ClosedLoop&) = delete;

    bool done() const { return state_.epoch == initial_.jobs(); }

    /// What is known now. Its forest is that of the wires; a policy is shown the `outline`.
    Situation situation() const;

    /// As it really was, which a policy is not shown if damage is hidden.
    History history() const;

    /// What `policy` would do now.
    Choice choose(Policy& policy, Executor& executor) const;

    /// Runs one epoch. If `executor` throws, the checkpoint is as it was.
    void step(Policy& policy, Executor& executor);

    const Checkpoint& checkpoint() const { return state_; }
    void restore(const Checkpoint& checkpoint) { state_ = checkpoint; }

    /// At day 0: the components that each rostered crew was last told to do, or a pool's order of
    /// all of them.
    void start_from(const Routes& routes, const Order& order = {}) {
        state_.routes = routes;
        state_.order = order;
    }

    /// Once `done`. It has no baseline and no bound.
    Recovery result() const;

    const Crews& crews() const { return *crews_; }
    const Scenario& scenario() const { return scenario_; }
    const DamageGraph& damage() const { return initial_; }  ///< At day 0.

  private:
    Situation situation(Sight sight) const;
    Choice ask(Policy& policy, Situation& now, Executor& executor) const;
    void add_search(Recovery& recovery) const;
    Fieldwork start() const;
    bool steady_policy_is_due() const;

    World world_;
    Scenario scenario_;
    Objective objective_;
    Flow flow_;
    DamageGraph initial_;
    std::unique_ptr<Knowledge> knowledge_;
    std::unique_ptr<Crews> crews_;
    Checkpoint state_;
};

}  // namespace gridmend

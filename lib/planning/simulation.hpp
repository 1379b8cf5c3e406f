#pragma once

#include <cstdint>
#include <memory>

#include "planning/method_policy.hpp"
#include "recovery/closed_loop.hpp"

namespace gridmend {

/// What all recoveries of a study share. Threads may use one at the same time.
struct Testbed : World {
    Testbed(const Network& the_network, const Methods& the_methods, std::uint64_t the_seed);

    const Methods& methods;
    std::shared_ptr<ExactCache> exact;  ///< So that equal damage is solved once.
};

/// One case on one scenario: a closed loop, and the policy of a strategy to run it.
class Simulation {
  public:
    /// `testbed` must outlive the simulation.
    Simulation(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario);

    // As for a ClosedLoop.
    bool done() const { return loop_.done(); }
    Situation situation() const { return loop_.situation(); }
    Choice choose(Executor& executor) { return loop_.choose(policy_, executor); }
    void step(Executor& executor) { loop_.step(policy_, executor); }
    const Checkpoint& checkpoint() const { return loop_.checkpoint(); }

    // Before any decision.
    void start_from(const Routes& routes, const Order& order = {}) {
        loop_.start_from(routes, order);
    }
    void restore(const Checkpoint& checkpoint) { loop_.restore(checkpoint); }

    /// The expected rest of the objective's metric under the optimal policy. The damage must be
    /// such that `exact` accepts it.
    double optimal_value();

    /// The result, once `done`, beside that of the base rule and the lower bound.
    Recovery finish() const;

  private:
    const Testbed& testbed_;
    MethodPolicy policy_;
    ClosedLoop loop_;
};

/// A whole recovery in one call.
Recovery simulate(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario,
                  Executor& executor);

}  // namespace gridmend

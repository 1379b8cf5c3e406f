#pragma once

#include <cstdint>
#include <memory>

#include "common/executor.hpp"
#include "hazard/scenario.hpp"
#include "network/network.hpp"
#include "planning/methods.hpp"
#include "planning/planner.hpp"
#include "recovery/recovery.hpp"

namespace gridmend {

class ExactCache;

/// What all recoveries of a study share. Threads may use one at the same time.
struct Testbed {
    Testbed(const Network& the_network, const Methods& the_methods, std::uint64_t the_seed);

    const Network& network;
    const Methods& methods;
    std::uint64_t seed;
    std::shared_ptr<ExactCache> exact;  ///< So that equal damage is solved once.
};

/// The closed loop of one recovery: decide, work until a repair ends, and decide again.
class Simulation {
  public:
    /// `testbed` must outlive the simulation.
    Simulation(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario);
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    bool done() const;

    /// What is known now.
    Situation situation() const;

    /// What the strategy would do now.
    Choice choose(Executor& executor);

    /// The expected rest of the objective's metric under the optimal policy. The damage must be
    /// such that `exact` accepts it.
    double optimal_value();

    /// Runs one epoch. If `executor` throws, the checkpoint is as it was.
    void step(Executor& executor);

    const Checkpoint& checkpoint() const;
    void restore(const Checkpoint& checkpoint);

    /// The result, once `done`.
    Recovery finish() const;

  private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// A whole recovery in one call.
Recovery simulate(const Testbed& testbed, const Strategy& strategy, const Scenario& scenario,
                  Executor& executor);

}  // namespace gridmend

#pragma once

#include "planning/simulation.hpp"
#include "run/desk.hpp"
#include "run/team_executor.hpp"
#include "study/study.hpp"

namespace gridmend {

/// What the lanes of one rank share.
struct Workshop {
    const Study& study;
    const Testbed& testbed;
    const Team& team;
    Transport& transport;
    ThreadExecutor& threads;
    Desk& desk;
};

/// Runs recoveries from the desk, one at a time, until there are no more or the run stops. Results,
/// checkpoints and failures go back to the desk.
void run_lane(const Workshop& shop);

}  // namespace gridmend

#pragma once

#include "ranks/watch.hpp"
#include "run.hpp"

namespace gridmend {

/// Rank 0's part of `run_study`: it reads the study, briefs the others, runs the master and the
/// reducer beside a worker of its own, and dismisses the others.
Outcome lead_run(const RunOptions& options, const Methods& methods, Transport& transport,
                 const Watch& watch, const Console& console);

}  // namespace gridmend

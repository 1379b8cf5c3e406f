#pragma once

#include <functional>

#include "common/executor.hpp"

namespace gridmend {

/// Calls `work` on every rank that `mpirun` or `srun` started, or in this process alone, with an
/// executor that shares each sum among all their threads. All ranks must make the same calls to it,
/// and get the same results; `is_first` says which one should print them.
///
/// `threads` is for each rank, or 0 for what it was given. Returns an exit status: if `work`
/// throws, the message is printed and all ranks end. A process may call this once.
int run_on_all_ranks(const std::function<void(Executor& executor, bool is_first)>& work,
                     int threads = 0);

}  // namespace gridmend

#pragma once

#include <compare>
#include <string>

#include "recovery/recovery.hpp"

namespace gridmend {

/// One case on one scenario, as positions in the study.
struct RecoveryId {
    int case_index = 0;
    int scenario = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the hidden 0 for a pointer.
    friend auto operator<=>(const RecoveryId&, const RecoveryId&) = default;
};

/// The time spent on one recovery, over all the runs that worked on it.
struct Effort {
    double seconds = 0;       ///< Wall time.
    double core_seconds = 0;  ///< Wall time times the cores that it had.
};

struct FinishedRecovery {
    RecoveryId id;
    Recovery recovery;
    Effort effort;
};

struct UnfinishedRecovery {
    RecoveryId id;
    Checkpoint checkpoint;
    Effort effort;
};

/// Where one rank ran, and for how long it had work.
struct RankPlacement {
    int rank = 0;
    std::string host;
    int threads = 1;
    std::string instruction_set;
    double busy_seconds = 0;
    double wall_seconds = 0;
};

/// Part `index`, from 0, of a study that is split into `count`.
struct Shard {
    int index = 0;
    int count = 1;

    friend bool operator==(const Shard&, const Shard&) = default;
};

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "crews/fieldwork.hpp"
#include "recovery/objective.hpp"

namespace gridmend {

inline constexpr double not_available = std::numeric_limits<double>::quiet_NaN();

struct Metrics {
    double days_to_threshold = 0;
    double benefit = 0;  ///< Demand.
    double outage = 0;   ///< Demand times days.
    double days_to_full = 0;

    /// The metric that an objective is judged by.
    double of(Objective::Kind kind) const {
        if (kind == Objective::Kind::threshold) return days_to_threshold;
        return kind == Objective::Kind::benefit ? benefit : outage;
    }
};

/// What a planner believed at one epoch. The fit's statistics are those of the linear belief.
struct Decision {
    int epoch = 0;
    double day = 0;
    int damaged = 0;
    double predicted = not_available;  ///< The chosen assignment's score, in the metric's unit.
    double rse = not_available;
    double r2 = not_available;  ///< Without an intercept, as in the paper.
    double r2_centred = not_available;
    double f = not_available;
};

/// One finished recovery: one case on one scenario.
struct Recovery {
    Metrics metrics;
    Metrics baseline;  ///< Of the case's base rule on the same scenario.
    int crews = 0;
    double lower_bound = not_available;  ///< On the objective's metric; none for `benefit`.
    std::int64_t moves = 0;              ///< Times that a crew left unfinished work.
    std::int64_t q_samples = 0;
    std::vector<double> repaired_at;  ///< Day, per component; 0 if undamaged.
    std::vector<Shift> shifts;
    std::vector<Decision> decisions;
};

/// A recovery between two epochs: all that is needed to go on with the same bits.
struct Checkpoint : Fieldwork {
    std::int64_t q_samples = 0;
    std::vector<Decision> decisions;

    Fieldwork& fieldwork() { return *this; }
    const Fieldwork& fieldwork() const { return *this; }
};

}  // namespace gridmend

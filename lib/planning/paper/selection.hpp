#pragma once

#include <cstdint>
#include <vector>

#include "common/executor.hpp"
#include "common/random.hpp"
#include "planning/paper/simulator.hpp"
#include "planning/settings.hpp"

namespace gridmend {

/// How one decision is searched for.
struct Sampling {
    std::int64_t budget = 20'000;  ///< The paper's B: samples in all.
    std::int64_t samples = 10;     ///< The paper's beta: mean samples of each assignment.
    bool adaptive = false;         ///< Algorithm 4, which shares samples out by UCB1, and not 3.
    Belief belief = Belief::pooled;
    StreamKey streams;  ///< Names the decision's random numbers.
};

/// How well a linear belief explains the sampled costs.
struct FitQuality {
    double level = 0;      ///< The mean cost, references included.
    double count = 0;      ///< Of assignments.
    double rank = 0;       ///< Of H, for assignments in general position.
    double variation = 0;  ///< The sum of squares about the mean.
    double residual = 0;   ///< The part of it that the belief does not explain.
};

struct Selection {
    std::vector<int> picks;  ///< The most promising first.
    double cost = 0;         ///< As the belief predicts it.
    std::int64_t samples = 0;
    FitQuality fit;
};

/// The paper's Algorithms 3 and 4: sample random assignments, fit a linear belief to their mean
/// costs, and pick greedily. Ties go to the earlier in `preferred`, which lists all the options, or
/// else to the lower number. The result is the same for every executor.
Selection select_picks(Simulator& simulator, const Sampling& sampling, Executor& executor,
                       std::vector<int> preferred = {});

}  // namespace gridmend

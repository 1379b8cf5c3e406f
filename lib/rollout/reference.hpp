#pragma once

#include <span>
#include <vector>

#include "common/random.hpp"
#include "rollout/model.hpp"

/// The kernel's scalar twin: one rollout at a time, in double precision, written to be obviously
/// right. It shares no step with the kernel.
namespace gridmend::reference {

/// The work of each job in one future.
std::vector<double> draw_work(const StreamKey& key, std::uint64_t future,
                              std::span<const double> mean_days);

/// The same, for any laws.
std::vector<double> draw_work(const StreamKey& key, std::uint64_t future,
                              std::span<const WorkLeft> laws);

/// The day on which each job is done. For routes, `days_done` is the twin.
std::vector<double> schedule(std::span<const int> order, int crews, std::span<const double> work);

/// The same, but jobs past the model's `reach` get the estimate of its tail, if it has one.
std::vector<double> schedule(std::span<const int> order, const RolloutModel& model,
                             std::span<const double> work);

/// Walks from completion to completion, as the paper's Algorithm 2 does.
Score<double> score(const DamageGraph& graph, const Scoring& scoring, std::span<const double> done);

}  // namespace gridmend::reference

#include "planning/paper/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "planning/paper/arm_sampler.hpp"
#include "planning/paper/belief.hpp"

namespace gridmend {

namespace {

/// The reals of a selection, as they follow its picks in the reducer's answer.
auto reals_of(Selection& selection) {
    auto& [level, count, rank, variation, residual] = selection.fit;
    return std::array{&selection.cost, &level, &count, &rank, &variation, &residual};
}

Selection fit_and_pick(Assignments& assignments, Belief belief, const Observations& observations,
                       Executor& executor, const std::vector<int>& preferred) {
    const Tally answer =
        fit_belief(assignments, belief, observations, executor, [&](const Fit& fit) {
            Selection best = assign_greedily(fit, preferred, assignments.crews());
            Tally words(best.picks.begin(), best.picks.end());
            for (const double* real : reals_of(best))
                words.push_back(std::bit_cast<std::int64_t>(*real));
            return words;
        });
    auto word = answer.begin() + assignments.crews();
    Selection selection{{answer.begin(), word}};
    for (double* real : reals_of(selection)) *real = std::bit_cast<double>(*word++);
    return selection;
}

void check_selection(const Simulator& simulator, const Sampling& sampling) {
    if (simulator.picks() < 1 || simulator.picks() > simulator.options()) {
        throw std::invalid_argument(
            fmt::format("cannot choose {} of {} options", simulator.picks(), simulator.options()));
    }
    if (std::min<std::int64_t>({sampling.budget, sampling.samples, simulator.block_size()}) < 1)
        throw std::invalid_argument("the budget, the samples and the block must be at least 1");
}

}  // namespace

Selection select_picks(Simulator& simulator, const Sampling& sampling, Executor& executor,
                       std::vector<int> preferred) {
    check_selection(simulator, sampling);
    if (preferred.empty()) {
        preferred.resize(simulator.options());
        std::iota(preferred.begin(), preferred.end(), 0);
    }
    const std::int64_t each = std::min(sampling.samples, sampling.budget);
    Assignments assignments(simulator.options(), simulator.picks(), sampling.budget / each,
                            simulator.block_size(), sampling.streams);
    const auto fit_to = [&](const auto& means, std::int64_t samples) {
        Selection selection = fit_and_pick(assignments, sampling.belief, {means, simulator.bound()},
                                           executor, preferred);
        selection.samples = samples;
        return selection;
    };
    if (!sampling.adaptive) {
        const auto means = [&](std::size_t block, std::span<const int> picks,
                               std::span<double> costs) {
            const double references = simulator.sample({block, 0, each}, picks, costs);
            for (double& cost : costs) cost /= static_cast<double>(each);
            return references / static_cast<double>(each);
        };
        return fit_to(means, each * assignments.count());
    }
    assignments.keep_blocks();
    ArmSampler arms(simulator, assignments, executor);
    const std::vector<int> pulls = ucb1_pulls(arms.samples(), sampling.budget);
    const auto means = [&](std::size_t block, std::span<const int>, std::span<double> costs) {
        return arms.means(block, pulls, costs);
    };
    return fit_to(means, sampling.budget);
}

}  // namespace gridmend

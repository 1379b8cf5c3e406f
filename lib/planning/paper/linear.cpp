#include <algorithm>
#include <bit>
#include <cmath>

#include "common/real_tally.hpp"
#include "planning/paper/belief.hpp"
#include "planning/paper/paper.hpp"
#include "planning/paper/q_sampler.hpp"
#include "planning/paper/ucb1.hpp"

namespace gridmend {

namespace {

std::int64_t samples_each(const PlannerSettings& settings) {
    return std::min(settings.samples, settings.budget);
}

Assignments random_assignments(const Situation& now, const PlanningContext& context,
                               const QSampler& sampler) {
    return {static_cast<int>(sampler.options().size()), sampler.free_crews(),
            context.settings.budget / samples_each(context.settings), sampler.block_size(),
            now.streams};
}

Decision statistics(const Fit& fit, const QSampler& sampler) {
    const double unit = std::abs(sampler.metric(1) - sampler.metric(0));
    const double mean = sampler.metric(fit.level) / unit, freedom = fit.count - fit.rank;
    Decision decision;
    decision.r2 = 1 - fit.residual / (fit.variation + fit.count * mean * mean);
    if (fit.variation > 0) decision.r2_centred = 1 - fit.residual / fit.variation;
    if (freedom > 0) decision.rse = unit * std::sqrt(fit.residual / freedom);
    if (freedom > 0 && fit.residual > 0) {
        decision.f = (fit.variation - fit.residual) / (fit.rank - 1) / (fit.residual / freedom);
    }
    return decision;
}

Choice choose_by_fit(const Fit& fit, const QSampler& sampler, const PlanningContext& context,
                     std::int64_t samples) {
    std::vector<int> option_of(context.base.size(), -1), in_base_order;
    for (int i = 0; i < sampler.options().size(); ++i) option_of[sampler.options()[i]] = i;
    for (const int job : context.base) {
        if (option_of[job] >= 0) in_base_order.push_back(option_of[job]);
    }
    const Greedy greedy = assign_greedily(fit, std::move(in_base_order), sampler.free_crews());
    Choice choice{sampler.order(greedy.picks), samples, statistics(fit, sampler)};
    choice.belief.predicted = sampler.metric(greedy.cost);
    return choice;
}

/// Samples blocks of assignments for UCB1, ahead of its pulls.
struct ArmSampler {
    QSampler& sampler;
    const Assignments& assignments;
    Executor& executor;
    ArmSamples samples;
    std::vector<double> references = std::vector<double>(assignments.blocks());  ///< Summed.

    /// A block's part of the tally is its references, and then a word with the bits of each cost.
    void deepen(std::span<const int> blocks) {
        const auto more = [&](int block) { return 1 + samples.groups[block].depth() / 16; };
        std::vector<std::size_t> starts = {0};
        for (const int block : blocks) {
            starts.push_back(starts.back() + words_per_real +
                             static_cast<std::size_t>(more(block)) * assignments.size_of(block));
        }
        const Tally tally = executor.sum(
            {blocks.size(), starts.back(), [&](std::size_t chunk, std::span<std::int64_t> words) {
                 sample(blocks[chunk], more(blocks[chunk]), words.subspan(starts[chunk]));
             }});
        for (std::size_t chunk = 0; chunk < blocks.size(); ++chunk) {
            references[blocks[chunk]] += real_at(std::span(tally).subspan(starts[chunk]), 0);
            std::vector<float>& costs = samples.groups[blocks[chunk]].costs;
            for (std::size_t i = starts[chunk] + words_per_real; i < starts[chunk + 1]; ++i) {
                costs.push_back(std::bit_cast<float>(static_cast<std::int32_t>(tally[i])));
            }
        }
    }

    void sample(std::size_t block, int count, std::span<std::int64_t> words) const {
        std::vector<int> scratch;
        std::vector<double> costs(assignments.size_of(block));
        const std::span<const int> picks = assignments.picks(block, scratch);
        auto word = words.begin() + words_per_real;
        const int first = samples.groups[block].depth();
        for (int j = first; j < first + count; ++j) {
            add_real(words, 0, sampler.sample({block, j, 1}, picks, costs));
            for (const double cost : costs) {
                *word++ += std::bit_cast<std::int32_t>(static_cast<float>(cost));
            }
        }
    }

    /// Writes each arm's mean over its pulls, and returns the block's mean reference.
    double means(std::size_t block, const int* pulls, std::span<double> costs) const {
        const ArmSamples::Group& group = samples.groups[block];
        for (int arm = 0; arm < group.arms; ++arm) {
            double sum = 0;
            for (std::size_t j = 0; j < pulls[arm]; ++j) sum += group.costs[j * group.arms + arm];
            costs[arm] = sum / pulls[arm];
        }
        return references[block] / group.depth();
    }
};

}  // namespace

Choice choose_linear(const Situation& now, const PlanningContext& context) {
    QSampler sampler(now, context);
    Assignments assignments = random_assignments(now, context, sampler);
    const std::int64_t each = samples_each(context.settings);
    const auto means = [&](std::size_t block, std::span<const int> picks, std::span<double> costs) {
        const double references = sampler.sample({block, 0, each}, picks, costs);
        for (double& cost : costs) cost /= static_cast<double>(each);
        return references / static_cast<double>(each);
    };
    const Fit fit = fit_belief(assignments, context.settings.belief, {means, sampler.bound()},
                               context.executor);
    return choose_by_fit(fit, sampler, context, each * assignments.count());
}

Choice choose_adaptive(const Situation& now, const PlanningContext& context) {
    QSampler sampler(now, context);
    Assignments assignments = random_assignments(now, context, sampler);
    assignments.keep_blocks();
    ArmSampler arms{sampler, assignments, context.executor};
    arms.samples.deepen = [&](std::span<const int> blocks) { arms.deepen(blocks); };
    for (std::size_t block = 0; block < assignments.blocks(); ++block) {
        arms.samples.groups.push_back({assignments.size_of(block)});
    }
    const std::vector<int> pulls = ucb1_pulls(arms.samples, context.settings.budget);
    const auto means = [&](std::size_t block, std::span<const int>, std::span<double> costs) {
        return arms.means(block, &pulls[block * assignments.block_size()], costs);
    };
    const Fit fit = fit_belief(assignments, context.settings.belief, {means, sampler.bound()},
                               context.executor);
    return choose_by_fit(fit, sampler, context, context.settings.budget);
}

}  // namespace gridmend

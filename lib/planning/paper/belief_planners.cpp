#include <algorithm>
#include <cmath>

#include "planning/paper/arm_sampler.hpp"
#include "planning/paper/belief.hpp"
#include "planning/paper/paper.hpp"
#include "planning/paper/q_sampler.hpp"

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
    ArmSampler arms(sampler, assignments, context.executor);
    const std::vector<int> pulls = ucb1_pulls(arms.samples(), context.settings.budget);
    const auto means = [&](std::size_t block, std::span<const int>, std::span<double> costs) {
        return arms.means(block, pulls, costs);
    };
    const Fit fit = fit_belief(assignments, context.settings.belief, {means, sampler.bound()},
                               context.executor);
    return choose_by_fit(fit, sampler, context, context.settings.budget);
}

}  // namespace gridmend

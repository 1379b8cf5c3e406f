#include <algorithm>
#include <cmath>

#include "planning/paper/paper.hpp"
#include "planning/paper/parallel_rollout.hpp"
#include "planning/paper/selection.hpp"

namespace gridmend {

namespace {

Decision statistics(const Selection& selection, const RepairSampler& sampler) {
    const FitQuality& fit = selection.fit;
    const double unit = std::abs(sampler.metric(1) - sampler.metric(0));
    const double mean = sampler.metric(fit.level) / unit, freedom = fit.count - fit.rank;
    Decision decision{.predicted = sampler.metric(selection.cost)};
    decision.r2 = 1 - fit.residual / (fit.variation + fit.count * mean * mean);
    if (fit.variation > 0) decision.r2_centred = 1 - fit.residual / fit.variation;
    if (freedom > 0) decision.rse = unit * std::sqrt(fit.residual / freedom);
    if (freedom > 0 && fit.residual > 0) {
        decision.f = (fit.variation - fit.residual) / (fit.rank - 1) / (fit.residual / freedom);
    }
    return decision;
}

Choice choose_by_belief(const Situation& now, const PlanningContext& context, bool adaptive) {
    const PlannerSettings& settings = context.settings;
    ParallelRollout simulator(now, context, std::min(settings.samples, settings.budget));
    const RepairSampler& sampler = simulator.main();
    const Selection selection = select_picks(
        simulator, {settings.budget, settings.samples, adaptive, settings.belief, now.streams},
        context.executor, sampler.options_in_base_order());
    return {sampler.order(selection.picks), selection.samples, statistics(selection, sampler)};
}

}  // namespace

Choice choose_linear(const Situation& now, const PlanningContext& context) {
    return choose_by_belief(now, context, false);
}

Choice choose_adaptive(const Situation& now, const PlanningContext& context) {
    return choose_by_belief(now, context, true);
}

}  // namespace gridmend

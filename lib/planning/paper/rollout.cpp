#include <fmt/format.h>

#include <algorithm>

#include "common/combinations.hpp"
#include "common/input_error.hpp"
#include "common/real_tally.hpp"
#include "planning/paper/assignments.hpp"
#include "planning/paper/paper.hpp"
#include "planning/paper/parallel_rollout.hpp"

namespace gridmend {

Choice choose_by_rollout(const Situation& now, const PlanningContext& context) {
    constexpr std::int64_t per_chunk = 64;
    ParallelRollout simulator(now, context, per_chunk);
    const RepairSampler& sampler = simulator.main();
    const Assignments all(simulator.options(), simulator.picks(), simulator.block_size());
    const std::int64_t each = context.settings.budget / all.count();
    const std::size_t parts = (each + per_chunk - 1) / per_chunk;

    // The tally has each assignment's sum, and then the sum of all their references.
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
        const std::size_t block = chunk / parts;
        const auto first = static_cast<std::int64_t>(chunk % parts) * per_chunk;
        std::vector<int> scratch;
        std::vector<double> sums(all.size_of(block));
        const double references = simulator.sample(
            {block, first, std::min(per_chunk, each - first)}, all.picks(block, scratch), sums);
        for (int i = 0; i < sums.size(); ++i)
            add_real(tally, block * all.block_size() + i, sums[i]);
        add_real(tally, all.count(), references * all.size_of(block));
    };
    const Tally tally =
        context.executor.sum({all.blocks() * parts, words_per_real * (all.count() + 1), add});

    std::int64_t best = 0;
    for (std::int64_t i = 1; i < all.count(); ++i) {
        if (real_at(tally, i) < real_at(tally, best)) best = i;
    }
    std::vector<int> scratch;
    const std::span<const int> block = all.picks(best / all.block_size(), scratch);
    Choice choice{sampler.order(block.subspan(best % all.block_size() * all.crews(), all.crews())),
                  each * all.count()};
    const double reference = real_at(tally, all.count()) / static_cast<double>(all.count());
    choice.belief.predicted =
        sampler.metric((real_at(tally, best) + reference) / static_cast<double>(each));
    return choice;
}

void check_rollout(const Strategy& strategy, const Workload& workload) {
    const int damaged = workload.damaged;
    // Of a roster, any number may be there to choose for.
    const int crews =
        std::min(strategy.crews.roster ? damaged / 2 : damaged, strategy.crews.crews_for(damaged));
    const double assignments = combinations(damaged, crews);
    if (assignments <= static_cast<double>(strategy.planner.budget)) return;
    throw InputError(fmt::format(
        "\"rollout\" samples every assignment, and {} crews on {} damaged components have {:.3g}, "
        "more than the budget of {}; use \"linear\", \"adaptive\" or \"lookahead\"",
        crews, damaged, assignments, strategy.planner.budget));
}

}  // namespace gridmend

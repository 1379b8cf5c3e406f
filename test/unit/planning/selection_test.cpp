// Algorithms 3 and 4 on other problems, parallel rollout, and the tail.

#include <gmock/gmock.h>

#include <numeric>

#include "planning/paper/n_of_m.hpp"
#include "planning/paper/parallel_rollout.hpp"
#include "planning/rules/rules.hpp"
#include "situations.hpp"
#include "support/mean.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;

/// Option i costs 7i mod 40, so options 0, 23, 6, 29 and 12 cost 0 to 4.
NOfM noisy_sum(int block) {
    const auto cost = [](std::span<const int> picks, RandomStream& future) {
        double sum = 3 * future.normal();
        for (const int pick : picks) sum += pick * 7 % 40;
        return sum;
    };
    return {40, 5, 1000, cost, block};
}

TEST(NOfM, FindsTheCheapestPicksOfASum) {
    SerialExecutor serial;
    test::BackwardsExecutor backwards;
    for (int setting = 0; setting < 4; ++setting) {
        const Sampling sampling{.budget = 40'000, .adaptive = setting % 2 == 1};
        const NOfM problem = noisy_sum(setting < 2 ? 256 : 1);
        const Selection best = select_picks(problem, sampling, serial);
        EXPECT_THAT(best.picks, testing::ElementsAre(0, 23, 6, 29, 12)) << setting;
        EXPECT_NEAR(best.cost, 10, 1.5) << setting;
        EXPECT_EQ(best.samples, 40'000);
        EXPECT_EQ(select_picks(problem, sampling, backwards).cost, best.cost);
    }
}

TEST(NOfM, RefusesWhatMakesNoSense) {
    const std::vector<void (*)(NOfM&)> slips = {
        [](NOfM& problem) { problem.picks = 41; },
        [](NOfM& problem) { problem.picks = 0; },
        [](NOfM& problem) { problem.block = 0; },
        [](NOfM& problem) { problem.bound = 0; },
        [](NOfM& problem) { problem.bound = 50; },
        [](NOfM& problem) { problem.cost = [](auto, auto&) { return not_available; }; }};
    SerialExecutor executor;
    for (const auto slip : slips) {
        NOfM problem = noisy_sum(256);
        slip(problem);
        EXPECT_THROW(select_picks(problem, {}, executor), std::invalid_argument);
    }
}

TEST(ParallelRollout, SamplesTheQOfEachAssignmentsBestBase) {
    const DamageGraph graph = test::random_damage(4, 10).graph();
    Situation now = first_situation(graph, {Kind::outage}, 2);
    now.preempt = false;
    // Each base leaves one of two urgent jobs for last, and so suits the assignment that has it.
    const Order rho = rho_order(now);
    std::vector<Order> bases(2, rho);
    for (int i = 0; i < 2; ++i)
        std::rotate(bases[i].begin() + i, bases[i].begin() + i + 1, bases[i].end());
    const std::vector picks = {rho[0], rho[2], rho[1], rho[2]};

    SerialExecutor executor;
    const PlannerSettings settings;
    const PlanningContext context{
        .settings = settings, .base = bases[0], .executor = executor, .other_bases = {{bases[1]}}};
    ParallelRollout simulator(now, context, 500);
    std::vector<test::Mean> means(2);
    for (std::size_t block = 0; block < 60; ++block) {
        std::vector<double> sums(2);
        // Samples that chose the base, and later ones.
        const double reference =
            simulator.sample({block, block % 2 == 0 ? 0 : 500, 500}, picks, sums);
        for (int i = 0; i < 2; ++i)
            means[i].add(simulator.main().metric((sums[i] + reference) / 500));
    }
    for (int i = 0; i < 2; ++i) {
        const auto q = [&](const Order& base) {
            test::Recursion exact{graph, now.objective, 2};
            return exact.following(put_first({rho[i], rho[2]}, base), exact.all());
        };
        ASSERT_GT(q(bases[1 - i]), q(bases[i]) + 8 * means[i].error());
        EXPECT_NEAR(means[i].value(), q(bases[i]), 4 * means[i].error());
    }
}

TEST(Tail, IsExactForOneCrew) {
    for (const Kind kind : {Kind::threshold, Kind::outage}) {
        test::Trial trial{test::random_damage(3, 30)};
        Strategy strategy = test::strategy("linear", kind, 1, 3000);
        const double full = trial.first_choice(strategy).belief.predicted;
        strategy.planner.horizon = 3;
        EXPECT_LT(trial.first_choice(strategy).belief.predicted, full / 2);
        strategy.planner.tail = Tail::estimate;
        EXPECT_NEAR(trial.first_choice(strategy).belief.predicted / full, 1, 2e-3);
    }
}

/// Counts how often it is asked.
Rule counted_rho(int& calls, bool steady) {
    const auto order = [&calls](const Situation& now) {
        ++calls;
        return rho_order(now);
    };
    return {"counted", order, false, steady};
}

TEST(SteadyRule, IsAskedSeldomOnVeryLargeDamageAndLosesNextToNothing) {
    const auto run = [](int jobs, bool steady) {
        int calls = 0;
        test::Trial trial{test::random_damage(1, jobs), Methods({counted_rho(calls, steady)})};
        const Recovery recovery = trial.run(test::strategy("counted", Kind::outage, 20), 0);
        return std::pair(calls, recovery.metrics.outage);
    };
    EXPECT_EQ(run(300, true), run(300, false));
    const auto [calls, outage] = run(2600, true);
    const auto [every_epoch, best] = run(2600, false);
    EXPECT_EQ(every_epoch, 2580);
    EXPECT_LT(calls, 140);
    EXPECT_NEAR(outage / best, 1, 1e-3);
}

}  // namespace
}  // namespace gridmend

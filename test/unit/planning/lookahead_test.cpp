#include <gmock/gmock.h>

#include "planning/best_rule.hpp"
#include "planning/lookahead/proposals.hpp"

#include "situations.hpp"
#include "support/mean.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;

TEST(Lookahead, StepsToTheBestOfAllAssignments) {
    for (int seed = 0; seed < 6; ++seed) {
        const Situation now =
            first_situation(test::random_damage(seed, 9, seed % 3).graph(), {Kind::outage}, 3);
        const Order order = identity_order(9);
        test::Recursion exact{now.graph, now.objective, 3};
        SerialExecutor executor;
        const Trials::Comparison trial = Trials(now, executor).successors(order, order, 400'000);
        std::vector<Estimate> savings;
        for (const int job : order) {
            const double saving = exact.following(order, exact.all()) -
                                  exact.following(order, exact.all() ^ 1U << job);
            const auto [mean, error] = trial.savings[job];
            EXPECT_NEAR(mean, saving / now.graph.total_demand(), 4 * error + 1e-6);
            savings.push_back({saving, 0});
        }
        // The step minimises the rate of change of the value, over all 84 assignments.
        const auto drift = [&](unsigned jobs) {
            double rates = 0;
            for (const int job : order) rates += (jobs >> job & 1) / now.graph.mean_days()[job];
            return rates *
                   (exact.q_then(order, exact.all(), jobs) - exact.following(order, exact.all()));
        };
        const double chosen =
            drift(exact.first_of(improved(now, order, order, savings), exact.all()));
        for (unsigned jobs = 0; jobs < 512; ++jobs) {
            if (std::popcount(jobs) != 3) continue;
            EXPECT_LE(chosen, drift(jobs) + 1e-6) << seed;
        }
    }
}

TEST(Lookahead, IsOptimalOnSmallDamage) {
    for (int seed = 0; seed < 8; ++seed) {
        test::Trial trial{test::random_damage(seed, 12 + seed % 7, seed % 2 * 4)};
        const Kind kind = seed % 4 < 2 ? Kind::outage : Kind::threshold;
        EXPECT_EQ(trial.run(test::strategy("lookahead", kind, 3), seed).metrics.of(kind),
                  trial.run(test::strategy("exact", kind, 3), seed).metrics.of(kind));
    }
}

/// The part of the base's metric that a strategy saves on meshes of 40 jobs, and its crews' moves
/// beyond the base's.
std::pair<test::Mean, test::Mean> against_its_base(const Strategy& strategy, int scenarios) {
    const Kind kind = strategy.objective.kind;
    test::Mean saving, moves;
    for (int seed = 0; seed < scenarios; ++seed) {
        test::Trial trial{test::random_damage(seed, 40, 4)};
        const Recovery run = trial.run(strategy, seed);
        const double unit = kind == Kind::outage ? trial.damage.graph().total_demand() : 1;
        saving.add((run.baseline.of(kind) - run.metrics.of(kind)) / unit);
        moves.add(run.moves - trial.run(test::strategy("index", kind, 5), seed).moves);
    }
    return {saving, moves};
}

TEST(Lookahead, IsSafeAtSmallBudgets) {
    for (const Kind kind : {Kind::threshold, Kind::outage}) {
        for (const int budget : {10, 700, 1500}) {
            const auto [saving, moves] =
                against_its_base(test::strategy("lookahead", kind, 5, budget), 60);
            EXPECT_GE(saving.value(), -2 * saving.error()) << budget;
            EXPECT_LT(moves.value(), 1) << budget;
        }
    }
}

TEST(Lookahead, BeatsIndexWithoutItsEndgame) {
    Strategy strategy = test::strategy("lookahead", Kind::outage, 5);
    strategy.crews.preempt = false;
    const test::Mean saving = against_its_base(strategy, 100).first;
    EXPECT_GT(saving.value(), 3 * saving.error());
}

TEST(Lookahead, KeepsWithinItsBudget) {
    test::Trial trial{test::random_damage(1, 60, 3)};
    for (const int budget : {1, 500, 1300, 4000, 50'000}) {
        EXPECT_LE(
            trial.first_choice(test::strategy("lookahead", Kind::threshold, 7, budget)).samples,
            budget);
    }
}

TEST(BestBase, IsTheRuleThatSimulatesBest) {
    const test::Damage damage = test::star({4, 1, 1}, {10, 40, 50});
    const Situation now = first_situation(damage.graph(), {Kind::outage}, 1);
    const PlannerSettings settings;
    SerialExecutor executor;
    PlanningContext context{settings, {0, 1, 2}, false, executor};
    switch_to_best_rule(now, Methods().rules(), context);
    EXPECT_THAT(context.base, testing::ElementsAre(2, 1, 0));
}

}  // namespace
}  // namespace gridmend

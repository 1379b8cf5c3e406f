// The exact planner, and the rules and bounds that it can vouch for.

#include <gmock/gmock.h>

#include "common/input_error.hpp"
#include "planning/bounds/lower_bound.hpp"
#include "planning/exact/exact_cache.hpp"
#include "planning/rules/rules.hpp"
#include "situations.hpp"
#include "support/files.hpp"
#include "support/mean.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;
using testing::ElementsAre;
using ReferenceCases = test::WithData;

test::Mean simulated(test::Trial& trial, const Strategy& strategy, int scenarios) {
    test::Mean mean;
    for (int i = 0; i < scenarios; ++i)
        mean.add(trial.run(strategy, i).metrics.of(strategy.objective.kind));
    return mean;
}

TEST_F(ReferenceCases, ExactFindsTheOptimumAndItsSimulationAveragesThat) {
    for (const test::ExactCase& known : test::exact_cases()) {
        test::Trial trial{known.damage};
        const Strategy exact = test::strategy("exact", known.objective.kind, known.crews);
        EXPECT_NEAR(trial.first_choice(exact).belief.predicted / known.optimal, 1, 1e-6)
            << known.name;
        const test::Mean mean = simulated(trial, exact, 2000);
        EXPECT_NEAR(mean.value(), known.optimal, 4 * mean.error()) << known.name;
    }
}

TEST_F(ReferenceCases, TheSimulatorMatchesTheValueOfTheFileOrder) {
    for (const test::ExactCase& known : test::exact_cases()) {
        test::Trial trial{known.damage};
        Strategy listed = test::strategy("priority", known.objective.kind, known.crews);
        listed.planner.priority = known.file_order;
        const test::Mean mean = simulated(trial, listed, 2000);
        EXPECT_NEAR(mean.value(), known.in_file_order, 4 * mean.error()) << known.name;
    }
}

TEST(Exact, WithoutMovesEqualsASearchOfEveryAssignment) {
    for (int seed = 0; seed < 12; ++seed) {
        const DamageGraph graph = test::random_damage(seed, 6, seed % 3).graph();
        const Objective objective{seed % 2 == 0 ? Kind::outage : Kind::threshold};
        const int crews = 1 + seed % 4;
        const test::Recursion search{graph, objective, crews};
        const double expected = search.best_without_moves(search.all(), 0);
        EXPECT_NEAR(ExactPolicy(graph, objective, crews, false)
                        .value(first_situation(graph, objective, crews)),
                    expected, 1e-9 * expected);
    }
}

TEST(Exact, IsSolvedOnceForEqualDamage) {
    ExactCache cache;
    const DamageGraph graph = test::random_damage(1, 8).graph();
    const auto policy = cache.policy(graph, {}, 2, true);
    EXPECT_NE(cache.policy(graph, {}, 3, true), policy);
    EXPECT_EQ(cache.policy(graph, {}, 2, true), policy);
}

TEST(Exact, RefusesWhatItCannotSolve) {
    const auto refusal = [](const Strategy& strategy, int damaged, const char* cause) {
        EXPECT_THAT([&] { Methods().check(strategy, {damaged}); },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr(cause)));
    };
    Strategy exact = test::strategy("exact", Kind::outage, 3);
    EXPECT_NO_THROW(Methods().check(exact, {22}));
    refusal(exact, 40, "there are 40; use \"lookahead\"");
    exact.crews.preempt = false;
    refusal(exact, 22, "no preemption");
    refusal(test::strategy("exact", Kind::benefit, 3), 5, "not for \"benefit\"");
    refusal(test::strategy("rollout", Kind::outage, 29), 196, "\"linear\"");
}

TEST(Rules, RhoAndIndexAreOptimalForOneCrewOnATree) {
    for (int seed = 0; seed < 60; ++seed) {
        const DamageGraph graph = test::random_damage(seed, 11).graph();
        for (const Kind kind : {Kind::outage, Kind::threshold}) {
            const Situation now = first_situation(graph, {kind}, 1);
            const double optimal = ExactPolicy(graph, {kind}, 1, true).value(now);
            const Order order = kind == Kind::outage ? rho_order(now) : index_order(now);
            test::Recursion value{graph, {kind}, 1};
            EXPECT_NEAR(value.following(order, value.all()), optimal, 1e-9 * optimal) << seed;
        }
    }
}

TEST(Rules, OrderAStarAsTheirDefinitionsSay) {
    Situation now = first_situation(test::star({1, 8, 1, 2}, {10, 40, 6, 30}).graph(), {}, 2);
    now.priority = {2, 1};
    EXPECT_THAT(downstream_order(now), ElementsAre(1, 3, 0, 2));
    EXPECT_THAT(rho_order(now), ElementsAre(3, 0, 2, 1));
    EXPECT_THAT(priority_order(now), ElementsAre(2, 1, 3, 0));
    EXPECT_THAT(index_order(now), ElementsAre(1, 3, 0, 2));  // 70 of 86 reach 80%.
}

TEST(Rules, OfAnotherProjectAreMethodsAndAreChecked) {
    const Methods methods({{"forgetful", [](const Situation&) { return Order{0}; }}});
    EXPECT_THAT(methods.bases(), testing::Contains("forgetful"));
    const Situation now = first_situation(test::star({1, 1}, {1, 1}).graph(), {}, 1);
    EXPECT_THROW(methods.rule("forgetful")(now), std::logic_error);
    EXPECT_THROW(Methods({{"rho", rho_order}}), std::invalid_argument);
}

TEST(LowerBound, IsTheStrongerOfTimeAndWork) {
    const DamageGraph graph = test::star({1, 1, 1, 1}, {1, 1, 1, 1}).graph();
    const Objective all{Kind::threshold, 1};
    EXPECT_NEAR(lower_bound(graph, std::vector<double>{1, 1, 1, 9}, 2, all), 9, 1e-9);
    EXPECT_NEAR(lower_bound(graph, std::vector<double>{3, 3, 3, 3}, 2, all), 6, 1e-9);
}

TEST(LowerBound, HoldsForEveryOrderOfSmallTreesAndMeshes) {
    for (int seed = 0; seed < 150; ++seed) {
        const test::Damage damage = test::random_damage(seed, 6, seed % 5);
        const DamageGraph graph = damage.graph();
        const int crews = 1 + seed % 3;
        std::vector<double> work, done(6);
        for (const int component : graph.components())
            work.push_back(damage.scenario(seed).work[component]);
        const double days = lower_bound(graph, work, crews, {Kind::threshold});
        const double outage = lower_bound(graph, work, crews, {Kind::outage});
        Order order = identity_order(6);
        do {
            std::vector<double> free_at(crews);
            for (const int job : order) done[job] = *std::ranges::min_element(free_at) += work[job];
            const Metrics metrics = measure(graph, done, 0.8);
            ASSERT_GE(metrics.days_to_threshold, days) << seed;
            ASSERT_GE(metrics.outage, outage) << seed;
        } while (std::ranges::next_permutation(order).found);
    }
}

}  // namespace
}  // namespace gridmend

// The bounds on the expected objective of any policy.

#include <gtest/gtest.h>

#include "planning/bounds/expected_bound.hpp"
#include "planning/bounds/fluid_bound.hpp"
#include "planning/bounds/linear_program.hpp"
#include "planning/bounds/lower_bound.hpp"
#include "planning/exact/exact_policy.hpp"
#include "situations.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;
using Terms = std::vector<LinearProgram::Term>;

TEST(LinearProgram, NearsTheMinimumFromBelow) {
    // The most of 3x + 5y under x <= 4, 2y <= 12 and 3x + 2y <= 18 is 36, at (2, 6).
    LinearProgram program;
    const int x = program.add_variable(4), y = program.add_variable(100);
    program.add_cost(x, -3);
    program.add_cost(y, -5);
    program.require(Terms{{y, 1}, {y, 1}}, 12);
    program.require(Terms{{x, 3}, {y, 2}}, 18);
    for (const int steps : {0, 1, 10, 100}) EXPECT_LE(program.bound(steps), -36 + 1e-9);
    EXPECT_NEAR(program.bound(1000), -36, 1e-6);
}

TEST(ExpectedBound, NeverExceedsTheOptimumAndIsNearItOnTrees) {
    double on_trees = 0;
    for (int seed = 0; seed < 60; ++seed) {
        const DamageGraph graph =
            test::random_damage(seed, 1 + seed % 13, seed % 3 == 2 ? 4 : 0).graph();
        const Objective objective{seed % 2 == 0 ? Kind::outage : Kind::threshold,
                                  seed % 4 == 1 ? 1 : 0.7};
        const Situation now = first_situation(graph, objective, 1 + seed % 5);
        const double optimum = ExactPolicy(graph, objective, now.crews, true).value(now);
        const double bound = expected_bound(now);
        EXPECT_LE(bound, optimum) << seed;
        if (seed % 3 != 2) on_trees += (optimum > 0 ? bound / optimum : 1) / 40;
    }
    EXPECT_GT(on_trees, 0.9);
}

TEST(FluidBound, HoldsWhenSomeRepairsAreFarLongerThanOthers) {
    for (int seed = 0; seed < 30; ++seed) {
        DamageGraph graph = test::random_damage(seed, 2 + seed % 7).graph();
        RandomStream stream({}, seed);
        for (int job = 0; job < graph.jobs(); ++job)
            graph.set_mean_days(job, std::pow(10, 5 * stream.uniform() - 3));
        const Objective objective{seed % 2 == 0 ? Kind::outage : Kind::threshold};
        const Situation now = first_situation(graph, objective, 1 + seed % 4);
        EXPECT_LE(fluid_bound(graph, graph.mean_days(), now.crews, objective, 2000),
                  ExactPolicy(graph, objective, now.crews, true).value(now))
            << seed;
    }
}

TEST(FluidBound, IsTheClosedFormWithACrewForEveryJob) {
    const DamageGraph graph = test::star({1, 2, 4}, {10, 20, 30}).graph();
    const double bound = fluid_bound(graph, graph.mean_days(), 3, {Kind::outage}, 800);
    EXPECT_NEAR(bound / (10 + 40 + 120), 0.997, 0.003);
}

TEST(ExpectedBound, ByWorkAloneIsTheAreaAboveTheKnapsack) {
    const DamageGraph graph = test::star({2, 2}, {30, 10}).graph();
    EXPECT_NEAR(bound_by_work(graph, graph.mean_days(), 2, {Kind::outage}), 30 * 0.5 + 10 * 1.5,
                1e-9);
    EXPECT_NEAR(bound_by_work(graph, graph.mean_days(), 2, {Kind::threshold, 0.75}), 1, 1e-6);
}

}  // namespace
}  // namespace gridmend

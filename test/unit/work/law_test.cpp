#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "work/law.hpp"

namespace gridmend {
namespace {

using Kind = WorkLaw::Kind;

/// The mean of `value` over a law, by the midpoint rule on chances that crowd towards the tail.
template <class Law, class Value>
double mean_over(const Law& law, Value value) {
    constexpr int steps = 20'000;
    double sum = 0;
    for (int step = 0; step < steps; ++step) {
        const double root = (step + 0.5) / steps;
        sum += value(law.quantile(std::pow(root, 4))) * 4 * std::pow(root, 3) / steps;
    }
    return sum;
}

TEST(Laws, HaveMeanOneAndTheSpreadThatWasAskedFor) {
    for (const Kind kind : {Kind::lognormal, Kind::gamma, Kind::weibull}) {
        for (const double spread : {0.05, 0.5, 1.0, 2.0}) {
            const WorkLaw law(kind, spread);
            EXPECT_NEAR(mean_over(law, std::identity()), 1, 1e-4);
            EXPECT_NEAR(
                std::sqrt(mean_over(law, [](double work) { return (work - 1) * (work - 1); })),
                spread, 2e-3 * spread);
            for (const double chance : {1e-6, 0.1, 0.5, 0.99})
                EXPECT_NEAR(law.survival(law.quantile(chance)) / chance, 1, 1e-9);
        }
    }
}

TEST(Laws, MatchTheirClosedForms) {
    EXPECT_NEAR(WorkLaw(Kind::lognormal, 0.5).quantile(0.5), 1 / std::sqrt(1.25), 1e-12);
    for (const double work : {0.2, 1.0, 3.0}) {
        EXPECT_NEAR(WorkLaw(Kind::gamma, 1).survival(work), std::exp(-work), 1e-12);
        EXPECT_NEAR(WorkLaw(Kind::weibull, 1).survival(work), std::exp(-work), 1e-12);
        // Erlang's of two stages, and Rayleigh's.
        EXPECT_NEAR(WorkLaw(Kind::gamma, std::sqrt(0.5)).survival(work),
                    (1 + 2 * work) * std::exp(-2 * work), 1e-12);
        EXPECT_NEAR(WorkLaw(Kind::weibull, std::sqrt(4 / std::numbers::pi - 1)).survival(work),
                    std::exp(-std::numbers::pi / 4 * work * work), 1e-12);
    }
}

TEST(WorkLeft, ComesFromTheConditionalLaw) {
    EXPECT_EQ(WorkLeft({}, 3, 2).mean(), 3);
    EXPECT_EQ(WorkLeft({Kind::fixed, 0}, 3, 2).quantile(0.3), 1);
    // After t days of two stages with rate 1, (2 + t) / (1 + t) days are left.
    EXPECT_NEAR(WorkLeft({Kind::gamma, std::sqrt(0.5)}, 2, 3).mean(), 1.25, 1e-12);
    for (const Kind kind : {Kind::lognormal, Kind::gamma, Kind::weibull}) {
        for (const double worked : {0.5, 2.0, 5.0}) {
            const WorkLaw law(kind, 0.5);
            const WorkLeft left(law, 2, worked);
            EXPECT_NEAR(mean_over(left, std::identity()) / left.mean(), 1, 1e-4);
            EXPECT_NEAR(law.survival((worked + left.quantile(0.25)) / 2) / law.survival(worked / 2),
                        0.25, 1e-9);
        }
    }
}

TEST(WorkLeft, IsAboveZeroAndFiniteHoweverLongARepairHasRunOver) {
    for (const Kind kind : {Kind::fixed, Kind::lognormal, Kind::gamma, Kind::weibull}) {
        for (const double spread : {0.01, 0.5, 3.0}) {
            const WorkLeft left({kind, spread}, 1, 1e6);
            for (const double days : {left.mean(), left.quantile(1e-9), left.quantile(1 - 1e-9)})
                EXPECT_TRUE(days > 0 && days < 1e9) << days;
        }
    }
}

}  // namespace
}  // namespace gridmend

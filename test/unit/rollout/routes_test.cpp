#include <gtest/gtest.h>

#include "crews/dispatch.hpp"
#include "recovery/closed_loop.hpp"
#include "rollout/batch.hpp"
#include "rollout/instruction_set.hpp"
#include "rollout/reference.hpp"
#include "support/field.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;
using Law = WorkLaw::Kind;

constexpr StreamKey key{7, Purpose::future_work, 3, 5};

Situation situation_of(int seed, const WorkLaw& law, int crews) {
    const test::Damage damage = test::random_damage(seed, 40, seed % 2 * 4);
    const CrewSettings settings{
        .count = 5,
        .preempt = false,
        .roster = crews > 0 ? test::random_roster(seed, damage.network, crews) : nullptr};
    return ClosedLoop({damage.network}, test::field_scenario(damage, law, crews > 0), settings, {})
        .situation();
}

TEST(Curves, DrawWhatEachLawsQuantilesGiveBegunOrNot) {
    for (const Law kind : {Law::fixed, Law::lognormal, Law::gamma, Law::weibull}) {
        for (const double spread : {0.02, 0.5, 1.0, 3.0}) {
            const Situation now = situation_of(1, {kind, spread}, 0);
            const RolloutModel model(now, {{Kind::outage}});
            Batch batch(model);
            for (int first = 0; first < 20 * lanes; first += lanes) {
                batch.draw(key, first);
                for (int lane = 0; lane < lanes; ++lane) {
                    const std::vector<double> work =
                        reference::draw_work(key, first + lane, now.work);
                    for (int job = 0; job < work.size(); ++job) {
                        ASSERT_NEAR(
                            batch.work()[job][lane], work[job],
                            (spread > 1 ? 0.02 : 1e-3) * (work[job] + 0.1 * now.work[job].mean()))
                            << WorkLaw::names()[static_cast<int>(kind)] << spread;
                    }
                }
            }
        }
    }
}

TEST(Routes, ScoreAsTheScalarTwinDoesWithTheSameBitsOnAllHardware) {
    for (int seed = 0; seed < 24; ++seed) {
        const Situation now = situation_of(seed, {Law(1 + seed % 4), 0.5}, 1 + seed % 6);
        const Field& field = now.field.value();
        const Order order = identity_order(now.graph.jobs());
        const Routes routes = dispatch(field, order, now.graph.mean_days());
        const Scoring scoring{{Kind(seed % 3)}, seed % 5 == 0 ? 12 : 0, seed % 7 == 0 ? 0.95 : 1};
        const RolloutModel model(now, scoring);
        std::vector<Row> amounts;
        for (const std::string& set : instruction_sets()) {
            use_instruction_set(set);
            Batch batch(model);
            batch.draw(key, 0);
            amounts.push_back(batch.follow(RouteProgram(field, routes)).amount);
            EXPECT_EQ(amounts.back(), amounts.front()) << set;
            for (int lane = 0; lane < lanes; ++lane) {
                std::vector<double> work;
                for (const Row& row : batch.work()) work.push_back(row[lane]);
                const auto twin = [&](const Routes& followed) {
                    return reference::score(now.graph, scoring, days_done(field, followed, work))
                        .amount;
                };
                ASSERT_NEAR(amounts.back()[lane], twin(routes), 1e-4 * (1 + twin(routes))) << seed;
                const double dispatched = twin(dispatch(field, order, work));
                ASSERT_NEAR(batch.follow(order).amount[lane], dispatched, 1e-4 * (1 + dispatched))
                    << seed;
            }
        }
        use_instruction_set(instruction_sets().front());
    }
}

}  // namespace
}  // namespace gridmend

#include <gmock/gmock.h>

#include <cmath>

#include "network/places.hpp"
#include "rollout/instruction_set.hpp"
#include "situations.hpp"
#include "support/field.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;
using Law = WorkLaw::Kind;

/// What every method promises under each law of work, with a pool and with a roster.
class EveryPart : public testing::TestWithParam<std::string> {
  protected:
    /// Calls `check(trial, strategy, scenario)`.
    template <class Check>
    static void for_each_setting(Check check) {
        const std::string& method = GetParam();
        for (int seed = 0; seed < 40 && !HasFailure(); ++seed) {
            const bool exact = method == "exact", rostered = seed % 4 != 0;
            test::Trial trial{test::random_damage(seed, exact || method == "rollout" ? 7 : 16,
                                                  seed % 7 < 4 ? 0 : 4)};
            const int crews = 1 + seed / 2 % 4;
            Strategy strategy = test::strategy(
                method, exact && seed % 3 == 1 ? Kind::outage : Kind(seed % 3), crews, 200);
            if (rostered)
                strategy.crews.roster = test::random_roster(seed, trial.damage.network, crews);
            strategy.crews.preempt = seed % 8 < 4 && !(exact && rostered);
            strategy.planner.base = Methods().bases()[seed % Methods().bases().size()];
            strategy.planner.futures = seed % 9 == 0 ? Futures::independent : Futures::shared;
            strategy.planner.samples = 2;
            SCOPED_TRACE(testing::Message() << "seed " << seed);
            check(trial, strategy,
                  test::field_scenario(trial.damage, {exact ? Law::fixed : Law(seed % 5), 0.6},
                                       rostered));
        }
    }
};

INSTANTIATE_TEST_SUITE_P(Contract, EveryPart, testing::ValuesIn(Methods().names()),
                         [](const auto& method) { return method.param; });

/// A trip or a shift.
struct Stretch {
    double start, end;
    int from, at;
    bool is_trip;
};

std::vector<Stretch> log_of(const Recovery& recovery, int crew) {
    std::vector<Stretch> log;
    for (const Shift& shift : recovery.shifts) {
        if (shift.crew == crew)
            log.push_back({shift.start, shift.end, shift.component, shift.component, false});
    }
    for (const Trip& trip : recovery.trips) {
        if (trip.crew == crew) log.push_back({trip.start, trip.end, trip.from, trip.to, true});
    }
    std::ranges::sort(log, {}, &Stretch::start);
    return log;
}

/// One thing at a time, on duty, at its trade, and nowhere without the whole trip there.
void audit(const std::vector<Stretch>& log, const RosteredCrew& crew, const Roster& roster,
           const Scenario& scenario, const Network& network) {
    const auto place = [&](int component) {
        return component < 0 ? crew.place : Places::of_component(network, component);
    };
    double day = crew.from_day, trip_left = 0;
    int at = crew.place;
    for (const Stretch& stretch : log) {
        EXPECT_GE(stretch.start, std::exchange(day, stretch.end) - 1e-8);
        const double into_duty =
            std::fmod(stretch.start + roster.start - crew.hours.from + 1 + 1e-8, 1);
        EXPECT_TRUE(crew.hours.length == 1 ||
                    into_duty + stretch.end - stretch.start < crew.hours.length + 1e-7);
        if (place(stretch.at) != at) {
            EXPECT_NEAR(trip_left, 0, 1e-8);
            EXPECT_EQ(place(stretch.from), at);
            trip_left = roster.trips->days(at, place(stretch.at));
            at = place(stretch.at);
        }
        if (stretch.is_trip) {
            trip_left -= stretch.end - stretch.start;
            continue;
        }
        EXPECT_NEAR(trip_left, 0, 1e-8);
        const JobTerms& job = scenario.terms_of(stretch.at);
        EXPECT_GE(stretch.start, job.ready_day - 1e-8);
        EXPECT_TRUE(crew.trade.empty() || crew.trade.find(job.trade) != std::string::npos);
    }
}

TEST_P(EveryPart, DoesJustTheWorkWithinTheRulesAndNeverBeatsTheBound) {
    for_each_setting([](test::Trial& trial, const Strategy& strategy, const Scenario& scenario) {
        const Recovery recovery = simulate(trial.testbed, strategy, scenario, trial.executor);
        const Roster* const roster = strategy.crews.roster.get();
        std::vector<double> worked(scenario.work.size()), last(worked);
        std::vector<Shift> shifts = recovery.shifts;
        std::ranges::sort(shifts, {}, &Shift::start);
        for (const Shift& shift : shifts) {
            worked[shift.component] += (shift.end - shift.start) *
                                       (roster != nullptr ? roster->crews[shift.crew].pace : 1);
            EXPECT_GE(shift.start, std::exchange(last[shift.component], shift.end) - 1e-8);
        }
        EXPECT_THAT(worked, testing::Pointwise(testing::DoubleNear(1e-7), scenario.work));
        EXPECT_THAT(last, testing::Pointwise(testing::DoubleNear(1e-7), recovery.repaired_at));
        for (int crew = 0; roster != nullptr && crew < recovery.crews; ++crew) {
            audit(log_of(recovery, crew), roster->crews[crew], *roster, scenario,
                  trial.damage.network);
        }
        EXPECT_TRUE(strategy.crews.preempt || recovery.moves == 0);
        if (strategy.objective.kind == Kind::benefit) return;
        EXPECT_GE(recovery.metrics.of(strategy.objective.kind), recovery.lower_bound * (1 - 1e-9));
    });
}

TEST_P(EveryPart, DecidesAlikeWhateverWorkIsLeft) {
    for_each_setting([](test::Trial& trial, const Strategy& strategy, Scenario scenario) {
        Simulation first(trial.testbed, strategy, scenario);
        first.step(trial.executor);
        Checkpoint state = first.checkpoint();
        for (const int component : state.order) {
            scenario.work[component] += 1 + component % 7;
            state.work_left[component] += 1 + component % 7;
        }
        Simulation second(trial.testbed, strategy, scenario);
        second.restore(state);
        const Choice one = first.choose(trial.executor), other = second.choose(trial.executor);
        EXPECT_EQ(one.order, other.order);
        EXPECT_EQ(one.routes, other.routes);
    });
}

TEST_P(EveryPart, GivesTheSameBitsResumedAtEveryEpochOnOtherHardware) {
    for_each_setting([](test::Trial& trial, const Strategy& strategy, const Scenario& scenario) {
        const Recovery whole = simulate(trial.testbed, strategy, scenario, trial.executor);
        const std::vector<std::string> sets = instruction_sets();
        test::BackwardsExecutor executor;
        Checkpoint state;
        while (state.epoch < scenario.damaged()) {
            use_instruction_set(sets[state.epoch % sets.size()]);
            Simulation resumed(trial.testbed, strategy, scenario);
            if (state.epoch > 0) resumed.restore(state);
            resumed.step(executor);
            state = resumed.checkpoint();
        }
        use_instruction_set(sets.front());
        EXPECT_EQ(state.repaired_at, whole.repaired_at);
        EXPECT_EQ(state.trips.size(), whole.trips.size());
    });
}

TEST_P(EveryPart, TakesNoDamageAndSpareCrewsInItsStride) {
    for (const double days : {0.0, 1.0}) {
        test::Trial trial{test::star({days, 2 * days}, {4, 6})};
        Strategy strategy = test::strategy(GetParam(), Kind::outage, 9, 2);
        strategy.crews = {.count = 9, .preempt = false, .roster = std::make_shared<const Roster>()};
        const Scenario scenario = test::field_scenario(trial.damage, {Law::fixed, 0}, false);
        EXPECT_DOUBLE_EQ(simulate(trial.testbed, strategy, scenario, trial.executor).metrics.outage,
                         16 * days);
    }
}

}  // namespace
}  // namespace gridmend

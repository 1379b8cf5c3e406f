#include <gmock/gmock.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "formats/network_reader.hpp"
#include "hazard/hazard.hpp"
#include "knowledge/doubt.hpp"
#include "planning/forecast.hpp"
#include "planning/unseen/exact_search.hpp"
#include "situations.hpp"
#include "support/field.hpp"
#include "support/files.hpp"
#include "support/mean.hpp"
#include "support/service.hpp"

namespace gridmend {
namespace {

using Kind = Objective::Kind;

/// A network whose damaged components are only suspects.
struct Search {
    Search(test::Damage damage, const WorkLaw& law, bool trades = false)
        : trial{std::move(damage)}, hazard(rows(trades), trial.damage.network, kinds(law)) {}

    /// One in seven is known.
    std::vector<DamageRow> rows(bool trades) const {
        std::vector<DamageRow> all;
        for (int component = 0; component < trial.damage.mean_days.size(); ++component) {
            const double days = trial.damage.mean_days[component];
            if (days == 0) continue;
            all.push_back({.component = component,
                           .state = DamageState::minor,
                           .days = days / 4,
                           .trade = trades ? std::array{"", "line", "cable"}[component % 3] : "",
                           .unknown = component % 7 != 3,
                           .chance = std::array{0.05, 0.1, 0.35, 0.6}[component % 4]});
        }
        return all;
    }

    Kinds kinds(const WorkLaw& law) const {
        Kinds all;
        for (int component = 0; component < trial.damage.mean_days.size(); ++component)
            all[trial.damage.network.component_kind(component)].laws.fill(law);
        return all;
    }

    Strategy strategy(const std::string& method, Kind kind, int crews,
                      std::int64_t budget = 20'000) const {
        Strategy result = test::strategy(method, kind, crews, budget);
        result.knowledge = {.hidden = true,
                            .inspect_hours = 2,
                            .prior = std::make_shared<const Prior>(hazard.prior())};
        return result;
    }

    test::Trial trial;
    ObservedHazard hazard;
};

const WorkLaw fixed_law(WorkLaw::Kind::fixed, 0);

/// Exactly, over all worlds. Each repair takes its mean.
double expected_outage(test::Trial& trial, const Strategy& strategy, const Scenario& any) {
    const Prior& prior = *strategy.knowledge.prior;
    const Scenario all = with_all_suspects(any, prior);
    const std::vector<int> suspects = DamageGraph(trial.damage.network, all.mean_days).components();
    double sum = 0;
    for (unsigned world = 0; world < 1U << suspects.size(); ++world) {
        Scenario scenario = all;
        double chance = 1;
        for (int bit = 0; bit < suspects.size(); ++bit) {
            const int component = suspects[bit];
            const bool is_broken = (world >> bit & 1) != 0;
            chance *= is_broken ? prior.components[component].chance
                                : 1 - prior.components[component].chance;
            if (!is_broken) scenario.mean_days[component] = scenario.work[component] = 0;
        }
        if (chance == 0) continue;
        Simulation simulation(trial.testbed, strategy, scenario);
        while (!simulation.done()) simulation.step(trial.executor);
        sum += chance * measure(DamageGraph(trial.damage.network, scenario.mean_days),
                                DamageGraph(trial.damage.network, scenario.mean_days)
                                    .per_job(simulation.checkpoint().repaired_at),
                                1)
                            .outage;
    }
    return sum;
}

using UnseenReference = test::WithData;

TEST_F(UnseenReference, OneCrewHasTheLeastOutageThatOneWhoCannotSeeCanHave) {
    for (const auto& [name, least] :
         {std::pair("field/unseen-a", 257.38216), std::pair("field/unseen-b", 87.24706)}) {
        InputFiles files;
        test::Trial trial{{read_network(files, test::data_path(name), {}).network}};
        Kinds kinds = built_in_kinds();
        kinds["distribution"].laws.fill(fixed_law);
        const ObservedHazard hazard(
            read_damage(files, test::data_path(name) / "damage.csv", trial.damage.network),
            trial.damage.network, kinds);
        for (const char* method : {"lookahead", "index", "patrol"}) {
            Strategy strategy = test::strategy(method, Kind::outage, 1);
            strategy.knowledge = {.hidden = true,
                                  .inspect_hours = 2,
                                  .prior = std::make_shared<const Prior>(hazard.prior())};
            const double outage = expected_outage(trial, strategy, hazard.scenario(1, 0));
            RecordProperty(fmt::format("{} {}", name, method),
                           fmt::format("{:.5f}", outage / least));
            EXPECT_GE(outage, least - 1e-5) << method;
            EXPECT_TRUE(find_planner(method) == nullptr || outage < least + 1e-5)
                << method << outage;
        }
    }
}

TEST(Unseen, RehearsalsNeverPromiseMoreThanTheOptimumAndComeNearIt) {
    test::Mean ratio;
    for (int seed = 0; seed < 60; ++seed) {
        Search search(test::random_damage(seed, 8, seed % 3), {WorkLaw::Kind::lognormal, 0.5});
        Strategy strategy = search.strategy("exact", Kind::outage, 1);
        if (seed % 2 == 0)
            strategy.crews.roster = test::random_roster(seed, search.trial.damage.network, 1, true);
        Simulation simulation(search.trial.testbed, strategy, search.hazard.scenario(1, seed));
        const Situation now = simulation.situation();
        if (now.graph.dark_demand() <= 0) continue;
        const Choice best = search_exactly(now, identity_order(now.graph.jobs()));
        if (best.belief.predicted <= 0) continue;
        const double outage = forecast(now, Routes{best.order}, search.trial.executor).outage.mean;
        EXPECT_GT(outage, 0.985 * best.belief.predicted) << seed;
        ratio.add(outage / best.belief.predicted);
    }
    EXPECT_LT(ratio.value(), 1.1);
}

TEST(Unseen, ChancesAreCalibratedInTheMiddleOfARecovery) {
    for (const int loops : {0, 6, 30}) {
        Search search(test::random_damage(4, 60, loops), {});
        const Strategy strategy = search.strategy("index", Kind::outage, 3);
        std::array<test::Mean, 4> errors;  // By quarter of the chance.
        for (int index = 0; index < 120; ++index) {
            const Scenario scenario = search.hazard.scenario(1, index);
            Simulation simulation(search.trial.testbed, strategy, scenario);
            for (int step = 0; step < index % 12 && !simulation.done(); ++step)
                simulation.step(search.trial.executor);
            const Situation now = simulation.situation();
            std::array<double, 4> sums{};
            for (int job = 0; job < now.graph.jobs(); ++job) {
                const double chance = now.doubt->suspects[job].chance;
                sums[std::min(3, static_cast<int>(4 * chance))] +=
                    (scenario.mean_days[now.graph.component(job)] > 0 ? 1 : 0) - chance;
            }
            for (int quarter = 0; quarter < 4; ++quarter) errors[quarter].add(sums[quarter]);
        }
        for (const test::Mean& error : errors)
            EXPECT_LE(std::abs(error.value()), 3.5 * error.error()) << loops;
    }
}

class EverySearch : public testing::TestWithParam<std::string> {
  protected:
    static test::Damage damage_for(int seed, int jobs) {
        if (seed < 9) return test::random_damage(seed, jobs, seed % 3 == 0 ? 4 : 0);
        return seed < 11 ? test::random_town(seed, jobs, seed == 10)
                         : test::random_grid(seed, 8, seed == 11);
    }

    /// Calls `check(search, strategy, scenario)` on a spread of laws, crews, services and settings.
    template <class Check>
    static void for_each_setting(Check check) {
        const std::string& method = GetParam();
        const bool is_exact = method == "exact";
        const std::vector<std::string> bases = Methods().bases();
        for (int seed = 0; seed < 14 && !HasFailure(); ++seed) {
            const bool rostered = seed % 2 == 1;
            const int crews = is_exact ? 1 : 1 + seed % 4;
            Search search(damage_for(seed, is_exact || method == "rollout" ? 8 : 20),
                          {WorkLaw::Kind(seed % 5), 0.5}, rostered);
            Strategy strategy =
                search.strategy(method, is_exact && seed % 3 == 1 ? Kind::outage : Kind(seed % 3),
                                crews, method == "lookahead" ? 1000 : 80);
            if (rostered)
                strategy.crews.roster =
                    test::random_roster(seed, search.trial.damage.network, crews, is_exact);
            strategy.flow = seed < 11 ? Flow::connectivity : seed == 13 ? Flow::dc : Flow::capacity;
            strategy.crews.preempt = seed % 4 < 2;
            strategy.knowledge.scouts = is_exact ? 0 : seed % 3;
            strategy.knowledge.inspect_hours = seed == 5 ? 0 : 2;
            if (seed % 6 == 3 && !is_exact)
                strategy.knowledge.plan_on = KnowledgeSettings::PlanOn::likeliest;
            strategy.planner.base = bases[seed % bases.size()];
            strategy.planner.futures = seed % 5 == 0 ? Futures::independent : Futures::shared;
            strategy.planner.samples = 2;
            strategy.planner.horizon = seed % 4 == 2 ? 3 : 0;
            SCOPED_TRACE(testing::Message() << "seed " << seed);
            check(search, strategy, search.hazard.scenario(1, seed));
        }
    }
};

INSTANTIATE_TEST_SUITE_P(Contract, EverySearch, testing::ValuesIn(Methods().names()),
                         [](const auto& method) { return method.param; });

void expect_no_overlap(std::vector<Shift> stretches, int Shift::*of) {
    std::ranges::sort(stretches, {},
                      [&](const Shift& one) { return std::pair(one.*of, one.start); });
    for (std::size_t i = 1; i < stretches.size(); ++i)
        EXPECT_TRUE(stretches[i].*of != stretches[i - 1].*of ||
                    stretches[i].start > stretches[i - 1].end - 1e-9);
}

TEST_P(EverySearch, FindsAndRepairsAllTheDamageAndScoutsRepairNothing) {
    for_each_setting([](Search& search, const Strategy& strategy, const Scenario& scenario) {
        const Recovery recovery =
            simulate(search.trial.testbed, strategy, scenario, search.trial.executor);
        std::vector<double> worked(scenario.work.size());
        for (const Shift& shift : recovery.shifts) {
            ASSERT_LT(shift.crew, recovery.crews);
            worked[shift.component] +=
                (shift.end - shift.start) *
                (strategy.crews.roster ? strategy.crews.roster->crews[shift.crew].pace : 1);
        }
        EXPECT_THAT(worked, testing::Pointwise(testing::DoubleNear(1e-7), scenario.work));
        std::vector<Shift> all = recovery.shifts;
        all.insert(all.end(), recovery.inspections.begin(), recovery.inspections.end());
        expect_no_overlap(all, &Shift::crew);
        expect_no_overlap(all, &Shift::component);
        EXPECT_FALSE(recovery.metrics.of(strategy.objective.kind) <
                     recovery.lower_bound * (1 - 1e-9));
    });
}

/// Changes all that nobody has seen, as far as that leaves the same lights on since the same days.
Scenario look_alike(const Search& search, Flow flow, const Scenario& scenario,
                    const Checkpoint& state) {
    const Network& network = search.trial.damage.network;
    const Scenario all = with_all_suspects(scenario, search.hazard.prior());
    const DamageGraph whole(network, all.mean_days, flow);
    const auto lights = [&](const Scenario& world) {
        std::vector<double> done = whole.per_job(state.repaired_at), seen;
        for (int job = 0; job < whole.jobs(); ++job) {
            if (done[job] == 0 && world.mean_days[whole.component(job)] > 0) done[job] = not_yet;
        }
        const std::vector<double> days = power_days(whole, done);
        for (int vertex = 0; vertex < days.size(); ++vertex)
            seen.push_back(whole.demand(vertex) > 0 ? days[vertex] : 0);
        return seen;
    };
    Scenario other = scenario;
    for (const int component : whole.components()) {
        if (state.inspected_at[component] != not_yet) continue;
        Scenario changed = other;
        changed.mean_days[component] =
            other.mean_days[component] > 0 ? 0 : all.mean_days[component];
        if (lights(changed) == lights(scenario)) other = std::move(changed);
        other.work[component] = 3 * other.mean_days[component];
    }
    return other;
}

TEST_P(EverySearch, DecidesAlikeInTwoWorldsThatLookTheSame) {
    int changed = 0;
    for_each_setting([&](Search& search, const Strategy& strategy, const Scenario& scenario) {
        Simulation first(search.trial.testbed, strategy, scenario);
        for (int step = 0; step < 6 && !first.done(); ++step) {
            const Scenario other = look_alike(search, strategy.flow, scenario, first.checkpoint());
            changed += other.mean_days != scenario.mean_days ? 1 : 0;
            Simulation second(search.trial.testbed, strategy, other);
            second.restore(first.checkpoint());
            EXPECT_EQ(first.choose(search.trial.executor).routes,
                      second.choose(search.trial.executor).routes);
            first.step(search.trial.executor);
        }
    });
    EXPECT_GT(changed, 20);
}

TEST_P(EverySearch, GivesTheSameBitsResumedAtEveryEvent) {
    for_each_setting([](Search& search, const Strategy& strategy, const Scenario& scenario) {
        Simulation whole(search.trial.testbed, strategy, scenario);
        test::BackwardsExecutor backwards;
        while (!whole.done()) {
            Simulation resumed(search.trial.testbed, strategy, scenario);
            resumed.restore(whole.checkpoint());
            resumed.step(backwards);
            whole.step(search.trial.executor);
            ASSERT_EQ(resumed.checkpoint().routes, whole.checkpoint().routes);
            ASSERT_EQ(resumed.checkpoint().day, whole.checkpoint().day);
        }
    });
}

}  // namespace

}  // namespace gridmend

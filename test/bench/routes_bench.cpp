// Rollouts of fixed routes with lognormal work, on Gilroy. Each benchmark counts them as its items.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <random>

#include "crews/dispatch.hpp"
#include "gilroy.hpp"
#include "network/places.hpp"
#include "recovery/closed_loop.hpp"
#include "rollout/batch.hpp"
#include "rollout/instruction_set.hpp"

namespace gridmend::bench {

namespace {

/// The paper's damage and number of crews, with straight trips.
Situation on_routes() {
    const Network& network = gilroy().network;
    const Places places(network);
    std::vector<std::optional<Position>> positions(places.count());
    for (int place = 0; place < places.count(); ++place) positions[place] = places.position(place);
    const CrewSettings crews{
        .count = paper_crews,
        .roster = std::make_shared<const Roster>(Roster{.trips = straight_trips(positions, 10)})};
    Scenario scenario = gilroy().scenario(0);
    scenario.laws.assign(scenario.work.size(), {WorkLaw::Kind::lognormal, 0.5});
    scenario.worked.resize(scenario.work.size());
    return ClosedLoop({network}, scenario, crews, {}).situation();
}

RouteProgram program_of(const Situation& now) {
    const Field& field = now.field.value();
    return {field, dispatch(field, identity_order(now.graph.jobs()), now.graph.mean_days())};
}

/// One at a time, in single precision, with the kernel's generator and trips looked up beforehand.
/// Normal draws come in pairs, by Marsaglia's polar method.
void routes_baseline(benchmark::State& state) {
    const Situation now = on_routes();
    const RouteProgram program = program_of(now);
    const float sigma = std::sqrt(std::log(1.25F));
    std::vector<float> median, demand(now.forest.demand.begin(), now.forest.demand.end()),
        done(demand.size());
    for (const double mean : now.graph.mean_days())
        median.push_back(static_cast<float>(mean / std::sqrt(1.25)));
    RandomStream stream({}, 0);
    struct Bits {
        using result_type =
            std::uint32_t;  // NOLINT(readability-identifier-naming): the standard's.
        static constexpr result_type min() { return 0; }
        static constexpr result_type max() { return ~result_type{0}; }
        result_type operator()() { return stream.bits(); }
        RandomStream stream;
    } bits{stream};
    std::normal_distribution<float> normal(0, sigma);
    while (state.KeepRunning()) {
        int stop = 0;
        for (const RouteProgram::Route& route : program.routes) {
            for (float clock = route.clock; stop < route.end; ++stop) {
                const int job = program.stops[stop].job;
                done[job] = clock +=
                    program.stops[stop].trip + median[job] * std::exp(normal(bits));
            }
        }
        float outage = 0;
        for (const int job : now.forest.top_down) {
            if (const int parent = now.forest.parent[job]; parent >= 0)
                done[job] = std::max(done[job], done[parent]);
            outage += demand[job] * done[job];
        }
        benchmark::DoNotOptimize(outage);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(routes_baseline);

void routes_on(benchmark::State& state, const std::string& set) {
    if (std::ranges::count(instruction_sets(), set) == 0)
        return state.SkipWithError("not on this machine");
    use_instruction_set(set);
    const Situation now = on_routes();
    const RouteProgram program = program_of(now);
    const RolloutModel model(now, {{Objective::Kind::outage}});
    Batch batch(model);
    for (std::uint64_t future = 0; state.KeepRunning(); future += lanes) {
        batch.draw({}, future);
        benchmark::DoNotOptimize(batch.follow(program));
    }
    state.SetItemsProcessed(state.iterations() * lanes);
    use_instruction_set(instruction_sets().front());
}
BENCHMARK_CAPTURE(routes_on, avx512, "AVX-512");
BENCHMARK_CAPTURE(routes_on, avx2, "AVX2");

}  // namespace

}  // namespace gridmend::bench

// The first decision on Gilroy at the paper's budgets. Each benchmark counts Q samples as its
// items.

#include <benchmark/benchmark.h>

#include "gilroy.hpp"
#include "planning/paper/belief.hpp"
#include "planning/simulation.hpp"
#include "ranks/allocator.hpp"
#include "worker/thread_executor.hpp"

namespace gridmend::bench {
namespace {

/// On as many threads as its argument says.
void decision(benchmark::State& state, const PlannerSettings& planner, Objective objective = {}) {
    keep_freed_memory();
    const Methods methods;
    const Testbed testbed(gilroy().network, methods, 1);
    Simulation simulation(testbed, {{.count = paper_crews}, objective, planner},
                          gilroy().scenario(0));
    ThreadExecutor executor(static_cast<int>(state.range(0)));
    Choice choice;
    while (state.KeepRunning()) choice = simulation.choose(executor);
    state.SetItemsProcessed(state.iterations() * choice.samples);
    state.counters["predicted"] = choice.belief.predicted;
}

PlannerSettings paper(const char* method, std::int64_t assignments, int samples, Belief belief) {
    return {.method = method,
            .budget = assignments * samples,
            .samples = samples,
            .discount = 0.99,
            .belief = belief};
}

BENCHMARK_CAPTURE(decision, linear_pooled, paper("linear", 1'000'000, 100, Belief::pooled))
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(decision, linear_per_crew, paper("linear", 1'000'000, 100, Belief::per_crew))
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(decision, linear_benefit, paper("linear", 1'000'000, 100, Belief::pooled),
                  {Objective::Kind::benefit})
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(decision, adaptive, paper("adaptive", 100'000, 10, Belief::per_crew))
    ->Arg(1)
    ->Arg(2)
    ->UseRealTime();
BENCHMARK_CAPTURE(decision, lookahead, PlannerSettings{})->Arg(1)->UseRealTime();

/// The per-crew fit alone, from drawing the assignments on, for costs that are plain noise.
void least_squares(benchmark::State& state) {
    const auto noise = [](std::size_t block, std::span<const int>, std::span<double> costs) {
        RandomStream stream({}, block);
        for (double& cost : costs) cost = stream.uniform();
        return 0.0;
    };
    SerialExecutor executor;
    while (state.KeepRunning()) {
        Assignments assignments(196, paper_crews, 1'000'000, PlannerSettings().block, {});
        benchmark::DoNotOptimize(fit_belief(assignments, Belief::per_crew, {noise, 1}, executor,
                                            [](const Fit&) { return Tally(); }));
    }
}
BENCHMARK(least_squares)->UseRealTime();

}  // namespace
}  // namespace gridmend::bench

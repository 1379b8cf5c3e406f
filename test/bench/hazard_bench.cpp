// A correlated field should cost the same per point at any size.

#include <benchmark/benchmark.h>

#include "hazard/correlated_field.hpp"

namespace gridmend {
namespace {

void correlated_shaking(benchmark::State& state) {
    RandomStream random({}, 0);
    std::vector<Point> points(state.range(0));
    for (Point& point : points) point = to_point({random.uniform(), random.uniform()});
    while (state.KeepRunning()) benchmark::DoNotOptimize(correlated_field(points, 8.5, random));
    state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(correlated_shaking)->Arg(5'000)->Arg(50'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace gridmend

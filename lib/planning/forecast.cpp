#include "planning/forecast.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/pool.hpp"
#include "rollout/batch.hpp"

namespace gridmend {

namespace {

Outlook outlook(const Situation& now, const Order& order, const Objective& objective, double unit,
                Executor& executor) {
    // Large damage varies less in proportion, and costs more to roll out.
    const int futures = now.graph.jobs() <= 500 ? 1 << 16 : 1 << 12;
    const RolloutModel model(now.graph, now.crews, {objective});
    Pool<Batch> batches;
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
        const auto batch = batches.borrow(model);
        batch->draw(now.streams.with(Purpose::forecast), chunk * lanes);
        const Row& amounts = batch->follow(order).amount;
        for (int lane = 0; lane < lanes; ++lane) {
            tally[chunk * lanes + lane] += std::bit_cast<std::int32_t>(amounts[lane]);
        }
    };
    std::vector<double> values;
    for (const std::int64_t bits : executor.sum({1UL * futures / lanes, 1UL * futures, add})) {
        values.push_back(unit * std::bit_cast<float>(static_cast<std::int32_t>(bits)));
    }
    std::ranges::sort(values);
    return {std::accumulate(values.begin(), values.end(), 0.0) / futures, values[futures / 10],
            values[futures - futures / 10]};
}

}  // namespace

Forecast forecast(const Situation& now, const Order& order, Executor& executor) {
    if (now.graph.dark_demand() <= 0) return {};
    return {outlook(now, order, {Objective::Kind::threshold, now.objective.share}, 1, executor),
            outlook(now, order, {Objective::Kind::threshold, 1}, 1, executor),
            outlook(now, order, {Objective::Kind::outage}, now.graph.total_demand(), executor)};
}

}  // namespace gridmend

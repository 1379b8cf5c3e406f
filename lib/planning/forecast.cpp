#include "planning/forecast.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/pool.hpp"
#include "rollout/batch.hpp"
#include "rollout/reference.hpp"

namespace gridmend {

namespace {

template <class Plan>
Outlook outlook(const Situation& now, const Plan& plan, const Objective& objective, double unit,
                Executor& executor) {
    const int futures = forecast_futures(now);
    const RolloutModel model(now, {objective});
    Pool<Batch> batches;
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
        const auto batch = batches.borrow(model);
        batch->draw(now.streams.with(Purpose::forecast), chunk * lanes);
        const Row& amounts = batch->follow(plan).amount;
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

template <class Plan>
Forecast by_futures(const Situation& now, const Plan& plan, Executor& executor) {
    if (now.graph.dark_demand() <= 0) return {};
    return {outlook(now, plan, {Objective::Kind::threshold, now.objective.share}, 1, executor),
            outlook(now, plan, {Objective::Kind::threshold, 1}, 1, executor),
            outlook(now, plan, {Objective::Kind::outage}, now.graph.total_demand(), executor)};
}

Forecast for_certain(const Situation& now, const std::vector<double>& done) {
    const Metrics metrics = measure(now.graph, done, now.objective.share);
    const auto just = [](double value) { return Outlook{value, value, value}; };
    return {just(metrics.days_to_threshold), just(metrics.days_to_full), just(metrics.outage)};
}

}  // namespace

int forecast_futures(const Situation& now) {
    // Large damage varies less in proportion, and costs more to roll out.
    return now.is_certain() ? lanes : now.graph.jobs() <= 500 ? 1 << 16 : 1 << 12;
}

Forecast forecast(const Situation& now, const Order& order, Executor& executor) {
    if (!now.is_certain()) return by_futures(now, order, executor);
    return for_certain(now, reference::schedule(order, now.crews, now.graph.mean_days()));
}

Forecast forecast(const Situation& now, const Routes& routes, Executor& executor) {
    const Field& field = now.field.value();
    if (!now.is_certain()) return by_futures(now, RouteProgram(field, routes), executor);
    return for_certain(now, days_done(field, routes, now.graph.mean_days()));
}

}  // namespace gridmend

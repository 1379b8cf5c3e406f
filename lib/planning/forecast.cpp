#include "planning/forecast.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "common/pool.hpp"
#include "planning/unseen/rehearsals.hpp"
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

/// One walk through each future gives all three.
template <class Plan>
Forecast by_walks(const Situation& now, const Plan& plan, Executor& executor) {
    constexpr std::array metrics = {&Metrics::days_to_threshold, &Metrics::days_to_full,
                                    &Metrics::outage};
    const std::size_t futures = forecast_futures(now);
    const RolloutModel model = RolloutModel::unscored(now);
    Pool<Batch> batches;
    const auto add = [&](std::size_t future, std::span<std::int64_t> tally) {
        const auto batch = batches.borrow(model);
        batch->draw(now.streams.with(Purpose::forecast), future / lanes * lanes);
        batch->follow(plan);
        const Metrics own = measure(now.graph, batch->done_in(future % lanes), now.objective.share);
        for (int i = 0; i < metrics.size(); ++i)
            tally[i * futures + future] += std::bit_cast<std::int64_t>(own.*metrics[i]);
    };
    const Tally tally = executor.sum({futures, metrics.size() * futures, add});
    const auto of = [&](int metric) {
        std::vector<double> values(futures);
        std::ranges::transform(std::span(tally).subspan(metric * futures, futures), values.begin(),
                               [](std::int64_t bits) { return std::bit_cast<double>(bits); });
        return outlook_of(std::move(values));
    };
    return {of(0), of(1), of(2)};
}

template <class Plan>
Forecast by_futures(const Situation& now, const Plan& plan, Executor& executor) {
    if (is_served_for_good(now.graph)) return {};
    if (now.graph.is_rationed()) return by_walks(now, plan, executor);
    return {outlook(now, plan, {Objective::Kind::threshold, now.objective.share}, 1, executor),
            outlook(now, plan, {Objective::Kind::threshold, 1}, 1, executor),
            outlook(now, plan, {Objective::Kind::outage}, now.graph.total_demand(), executor)};
}

Forecast by_rehearsals(const Situation& now, const Script& script, Executor& executor) {
    if (now.graph.jobs() == 0) return {};
    std::vector<Metrics> all(forecast_futures(now));
    for_each_future(now, now.streams.with(Purpose::forecast), static_cast<int>(all.size()),
                    executor, [&](std::size_t future, Rehearsal& rehearsal) {
                        rehearsal.play(script);
                        all[future] = measure(now.graph, rehearsal.done(), now.objective.share);
                    });
    const auto of = [&](double Metrics::*metric) {
        std::vector<double> values(all.size());
        std::ranges::transform(all, values.begin(), metric);
        return outlook_of(std::move(values));
    };
    return {of(&Metrics::days_to_threshold), of(&Metrics::days_to_full), of(&Metrics::outage)};
}

Forecast for_certain(const Situation& now, const std::vector<double>& done) {
    const Metrics metrics = measure(now.graph, done, now.objective.share);
    const auto just = [](double value) { return Outlook{value, value, value}; };
    return {just(metrics.days_to_threshold), just(metrics.days_to_full), just(metrics.outage)};
}

}  // namespace

Outlook outlook_of(std::vector<double> values) {
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    const auto low = values.begin() + std::ssize(values) / 10,
               high = values.end() - 1 - std::ssize(values) / 10;
    std::nth_element(values.begin(), high, values.end());
    std::nth_element(values.begin(), low, high);
    return {mean, *low, *high};
}

int walked_futures(const DamageGraph& graph) {
    constexpr int readings = 8000;
    return std::clamp(readings / std::max(graph.jobs(), 1) / lanes, 1, 64) * lanes;
}

int forecast_futures(const Situation& now) {
    if (now.graph.service().is_slow() && !now.is_certain()) return walked_futures(now.graph);
    if (now.doubt) return std::clamp((1 << 20) / now.doubt->whole->vertices(), 256, 1 << 15);
    // Large damage varies less in proportion, and costs more to roll out.
    return now.is_certain() ? lanes : now.graph.jobs() <= 500 ? 1 << 16 : 1 << 12;
}

Forecast forecast(const Situation& now, const Order& order, Executor& executor) {
    if (!now.is_certain()) return by_futures(now, order, executor);
    return for_certain(now, reference::schedule(order, now.crews, now.graph.mean_days()));
}

Forecast forecast(const Situation& now, const Routes& routes, Executor& executor) {
    if (now.doubt) return by_rehearsals(now, {routes}, executor);
    const Field& field = now.field.value();
    if (!now.is_certain()) return by_futures(now, RouteProgram(field, routes), executor);
    return for_certain(now, days_done(field, routes, now.graph.mean_days()));
}

}  // namespace gridmend

#include "advice/futures.hpp"

#include <algorithm>
#include <numeric>

#include "common/pool.hpp"

namespace gridmend {

PlanFutures::PlanFutures(const Situation& now, const Choice& choice) : now_(now), choice_(choice) {}

/// A pool's order already gives each job to the crew that is free first.
std::optional<PlanFutures> PlanFutures::replanned(Replanning::Of times) const {
    if (!now_.field) return std::nullopt;
    PlanFutures other = *this;
    if (!other.replanning_.emplace(now_, choice_.routes, times).matters()) return std::nullopt;
    return other;
}

void PlanFutures::roll_out(
    const RolloutModel& model, int futures, Executor& executor,
    const std::function<void(std::size_t, const Batch&, const Row&)>& visit) const {
    const std::optional<RouteProgram> routes =
        now_.field ? std::optional(RouteProgram(*now_.field, choice_.routes)) : std::nullopt;
    Pool<Batch> batches;
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> /*tally*/) {
        const auto batch = batches.borrow(model);
        batch->draw(now_.streams.with(Purpose::forecast), chunk * lanes);
        if (replanning_) replanning_->share_delays(batch->work());
        const Score<Row>& score = routes ? batch->follow(*routes) : batch->follow(choice_.order);
        visit(chunk * lanes, *batch, score.amount);
    };
    executor.sum({1UL * futures / lanes, 0, add});
}

std::vector<double> PlanFutures::days_until(double share, Executor& executor) const {
    if (now_.graph.dark_demand() <= 0) return {0};
    const int futures = forecast_futures(now_);
    std::vector<double> days(futures);
    roll_out(RolloutModel(now_, {{Objective::Kind::threshold, share_of_all(now_.graph, share)}}),
             futures, executor, [&](std::size_t first, const Batch& /*batch*/, const Row& amounts) {
                 std::ranges::copy(amounts, &days[first]);
             });
    return days;
}

Situation unweighted(const Question& question, std::span<const int> also) {
    std::vector<Node> nodes = question.network->nodes();
    for (Node& node : nodes) node.weight = 1;
    for (const int node : also) nodes[node].demand = std::max(nodes[node].demand, 1e-30);
    const Network network(std::move(nodes), question.network->links());
    Question counted = question;
    counted.network = &network;
    Situation now = counted.situation();
    DamageGraph graph(network, question.scenario.mean_days);  // This one knows its nodes.
    for (int job = 0; job < graph.jobs(); ++job)
        graph.set_mean_days(job, now.graph.mean_days()[job]);
    now.graph = std::move(graph);
    return now;
}

Outlook outlook_of(std::vector<double> values) {
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    const auto low = values.begin() + std::ssize(values) / 10,
               high = values.end() - 1 - std::ssize(values) / 10;
    std::nth_element(values.begin(), high, values.end());
    std::nth_element(values.begin(), low, high);
    return {mean, *low, *high};
}

double chance_by(const std::vector<double>& days, double day) {
    // Samples are in single precision.
    return static_cast<double>(
               std::ranges::count_if(days, [&](double own) { return own <= day * (1 + 1e-6); })) /
           static_cast<double>(days.size());
}

double share_of_all(const DamageGraph& graph, double share) {
    return graph.dark_demand() > 0 ? 1 - (1 - share) * graph.dark_demand() / graph.total_demand()
                                   : 1;
}

}  // namespace gridmend

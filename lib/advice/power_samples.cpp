#include "advice/power_samples.hpp"
#include "knowledge/doubt.hpp"

#include <algorithm>
#include <set>

namespace gridmend {

namespace {

/// Enough for a tenth percentile to 1% on small damage, and for 2% of a spread on any.
int futures_for(int series) {
    return std::clamp((1 << 22) / std::max(series, 16), 2048, 1 << 18) / lanes * lanes;
}

}  // namespace

PowerSamples::PowerSamples(const Question& question, const PlanFutures& plan, Executor& executor)
    : network_(*question.network), now_(plan.situation()), series_of_(now_.graph.vertices()) {
    needs_courses(question) ? take_from_courses(plan, executor) : take_from_kernel(plan, executor);
}

/// Each node is a series.
void PowerSamples::take_from_courses(const PlanFutures& plan, Executor& executor) {
    const auto nodes = static_cast<int>(network_.nodes().size());
    const auto keep = [&](std::size_t future, Course course) {
        for (std::size_t node = 0; node < nodes; ++node)
            days_[node * futures_ + future] = static_cast<float>(course.node_days[node]);
        levels_[future] = std::move(course.levels);
    };
    futures_ = now_.is_certain() || now_.graph.jobs() == 0 ? 1
               : now_.doubt                                ? forecast_futures(now_)
               : now_.graph.is_rationed()                  ? walked_futures(now_.graph)
                                          : std::clamp((1 << 20) / nodes, 256, 1 << 15);
    days_.resize(std::size_t{1} * nodes * futures_);
    levels_.resize(futures_);
    plan.follow_courses(network_, futures_, executor, keep);
}

void PowerSamples::take_from_kernel(const PlanFutures& plan, Executor& executor) {
    if (now_.graph.dark_demand() <= 0) return;
    const RolloutModel model(now_, {{Objective::Kind::outage}});
    const std::vector<ServiceProgram::Load>& loads = model.service.loads();
    std::vector<int> series_at(model.service.slots());
    for (const auto& [slot, demand] : loads) {
        series_at[slot] = static_cast<int>(demand_.size());
        demand_.push_back(demand);
    }
    for (int vertex = 0; vertex < series_of_.size(); ++vertex)
        series_of_[vertex] = series_at[model.service.slot_of(vertex)];

    futures_ = now_.is_certain() ? lanes : futures_for(static_cast<int>(loads.size()));
    days_.resize(loads.size() * futures_);
    plan.roll_out(model, futures_, executor,
                  [&](std::size_t first, const Batch& batch, const Row& /*outage*/) {
                      for (std::size_t i = 0; i < loads.size(); ++i)
                          std::ranges::copy(batch.slot(loads[i].slot),
                                            &days_[i * futures_ + first]);
                  });
}

bool PowerSamples::is_dark(int node) const {
    if (!levels_.empty()) return network_.connected(node) && std::ranges::max(series(node)) > 0;
    const int vertex = now_.graph.vertices_of_nodes()[node];
    return network_.connected(node) && vertex >= 0 && vertex != now_.graph.supply();
}

double PowerSamples::chance_dark(int node) const {
    if (!is_dark(node)) return 0;
    if (!now_.doubt || now_.graph.is_rationed()) return 1;
    return 1 - now_.doubt->evidence->posterior.lit()[now_.doubt->whole->vertices_of_nodes()[node]];
}

std::vector<double> PowerSamples::days_of(std::span<const int> nodes) const {
    std::set<int> numbers;
    for (const int node : nodes) {
        if (is_dark(node)) numbers.insert(series_of(node));
    }
    std::vector<double> days(futures_);
    for (const int number : numbers) {
        const std::span<const float> own = series(number);
        for (int future = 0; future < futures_; ++future)
            days[future] = std::max<double>(days[future], own[future]);
    }
    return days;
}

std::vector<Outlook> PowerSamples::served(double last_day, int steps) const {
    const int futures = std::min(futures_, 2048);
    std::vector<std::vector<double>> gains(steps + 2, std::vector<double>(futures));
    const double steps_per_day = steps / std::max(last_day, 1e-12) * (1 - 1e-6);
    for (int number = 0; number < demand_.size(); ++number) {
        const std::span<const float> days = series(number);
        for (int future = 0; future < futures; ++future) {
            gains[static_cast<int>(std::min<double>(days[future] * steps_per_day, steps)) + 1]
                 [future] += demand_[number];
        }
    }
    std::vector<double> served(futures,
                               std::max(0.0, now_.graph.total_demand() - now_.graph.dark_demand()));
    std::vector<Outlook> curve;
    for (int step = 0; step <= steps; ++step) {
        std::ranges::transform(served, gains[step], served.begin(), std::plus());
        curve.push_back(outlook_of(served));
    }
    return curve;
}

}  // namespace gridmend

#include "planning/unseen/search_sampler.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "crews/dispatch.hpp"

namespace gridmend {
namespace {

/// Days as a horizon and a discount count them: the stretch that ends with repair k, from 0, is
/// shrunk by discount^k.
std::vector<double> counted_days(const std::vector<double>& done, const PlannerSettings& settings) {
    Order order = identity_order(static_cast<int>(done.size()));
    std::erase_if(order, [&](int job) { return done[job] == 0; });
    std::ranges::stable_sort(order, {}, [&](int job) { return done[job]; });
    std::vector<double> counted(done.size());
    double weight = 1, day = 0, sum = 0;
    for (int repair = 0; repair < order.size(); ++repair) {
        const bool in_tail = settings.horizon > 0 && repair >= settings.horizon;
        if (in_tail && settings.tail == Tail::none) weight = 0;
        counted[order[repair]] = sum += weight * (done[order[repair]] - day);
        day = done[order[repair]];
        if (!in_tail) weight *= settings.discount;
    }
    return counted;
}

}  // namespace

SearchSampler::SearchSampler(const Situation& now, const PlanningContext& context)
    : RepairSampler(now, context) {
    if (now.objective.kind == Objective::Kind::benefit) return;
    // Far more than it would take the crews to find every suspect damaged.
    std::vector<double> work;
    work.reserve(now.graph.jobs());
    for (const Doubt::Suspect& own : now.doubt->suspects)
        work.push_back(own.inspect_days + own.repair_days);
    const Field& field = now.field.value();
    bound_ = 200 * std::ranges::max(days_done(field, dispatch(field, context.base, work), work));
}

/// Each job goes to a crew as dispatch would give it, but for crews that are not there yet.
Routes SearchSampler::first_stops_for(std::span<const int> picks) const {
    const Order all = order(picks);
    const auto chosen = std::span(all).first(now_.crews);
    Routes routes = dispatch(now_.field.value(), all, now_.graph.mean_days());
    for (std::vector<int>& route : routes) {
        const bool is_chosen = !route.empty() && std::ranges::count(chosen, route.front()) > 0;
        route.erase(route.begin() + (is_chosen ? 1 : 0), route.end());
    }
    return routes;
}

double SearchSampler::cost_of(const Rehearsal& rehearsal) const {
    const PlannerSettings& settings = context_.settings;
    const auto [kind, share] = now_.objective;
    if (kind != Objective::Kind::benefit && settings.horizon == 0 && settings.discount == 1)
        return rehearsal.cost();
    const Metrics metrics = measure(now_.graph, counted_days(rehearsal.done(), settings), share);
    if (kind == Objective::Kind::threshold) return metrics.days_to_threshold;
    return (kind == Objective::Kind::outage ? metrics.outage : -metrics.benefit) /
           now_.graph.total_demand();
}

double SearchSampler::sample(const SampleRange& range, std::span<const int> all_picks,
                             std::span<double> sums) {
    std::vector<Script> scripts;
    scripts.reserve(sums.size());
    for (std::size_t i = 0; i < sums.size(); ++i)
        scripts.push_back({first_stops_for(all_picks.subspan(i * picks(), picks()))});
    const auto rehearsal = rehearsals_.borrow(now_);
    Order base = context_.base;
    std::ranges::fill(sums, 0);
    for (std::int64_t sample = range.first; sample < range.first + range.count; ++sample) {
        const std::uint64_t future = future_number(range.block, sample);
        set_base(future, base);
        const Ranking ranking(now_, base);
        rehearsal->draw(now_.streams, future);
        for (std::size_t i = 0; i < sums.size(); ++i) {
            scripts[i].ranking = &ranking;
            rehearsal->play(scripts[i]);
            sums[i] += std::min(cost_of(*rehearsal), bound_);
        }
    }
    if (!shared_) return 0;
    const double reference =
        std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(sums.size());
    for (double& sum : sums) sum -= reference;
    return reference;
}

}  // namespace gridmend

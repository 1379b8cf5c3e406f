#include "planning/bounds/lower_bound.hpp"

#include <algorithm>
#include <limits>

#include "recovery/metrics.hpp"
#include "service/connectivity.hpp"
#include "service/dominators.hpp"
#include "service/ratio_blocks.hpp"

namespace gridmend {

namespace {

// A policy can meet a bound exactly, and adds up its days in another order.
constexpr double room_for_rounding = 1 - 1e-12;

/// The work that each vertex must cost whoever gives it power. A job that others depend on pays
/// for itself. Any other job only opens a way into its neighbours, and shares its work among those
/// it could feed; a zone pays for its cheapest way in.
std::vector<double> least_work(const DamageGraph& graph, const Forest& tree,
                               std::span<const double> work) {
    const std::vector<double> behind = tree.downstream_demand();
    std::vector<double> cost(graph.vertices());
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        if (behind[vertex] <= 0 || vertex == graph.supply()) continue;
        cost[vertex] = graph.is_job(vertex) ? work[vertex] : std::numeric_limits<double>::max();
        if (graph.is_job(vertex)) continue;
        for (const int job : graph.neighbours(vertex)) {
            const auto fed = static_cast<double>(graph.neighbours(job).size() - 1);
            if (tree.parent[job] == vertex) continue;
            cost[vertex] = std::min(cost[vertex], behind[job] > 0 ? 0 : work[job] / fed);
        }
    }
    return cost;
}

/// A stretch of a restoration curve: `demand` gets power evenly between two days.
struct Stretch {
    double demand, first_day, last_day;

    double day_at(double served) const {
        return first_day + (last_day - first_day) * served / demand;
    }
};

std::vector<Stretch> limited_by_work(const DamageGraph& graph, std::span<const double> work,
                                     int crews) {
    const Forest tree = dominators(graph);
    std::vector<Stretch> curve;
    double day = 0;
    for (const auto& block : ratio_blocks(tree, least_work(graph, tree, work)).blocks) {
        if (block.demand <= 0) break;
        curve.push_back({block.demand, day, day + block.work / crews});
        day = curve.back().last_day;
    }
    return curve;
}

std::vector<Stretch> limited_by_time(const DamageGraph& graph, std::span<const double> work) {
    const std::vector<double> days = power_days(graph, work);
    std::vector<Stretch> curve;
    for (int vertex = 0; vertex < graph.vertices(); ++vertex) {
        if (graph.demand(vertex) > 0) {
            curve.push_back({graph.demand(vertex), days[vertex], days[vertex]});
        }
    }
    std::ranges::stable_sort(curve, {}, &Stretch::first_day);
    return curve;
}

/// The day on which all but `dark` of the curve's demand has power.
double day_with_dark(std::vector<Stretch> curve, double dark) {
    for (; !curve.empty(); curve.pop_back()) {
        const Stretch& last = curve.back();
        if (last.demand > dark) return last.day_at(last.demand - dark);
        dark -= last.demand;
    }
    return 0;
}

/// The integral, over demand, of the later of the two curves' days.
double outage_of_the_later(std::vector<Stretch> ramps, const std::vector<Stretch>& steps) {
    double outage = 0;
    auto ramp = ramps.begin();
    for (auto [demand, day, same_day] : steps) {
        outage += demand * day;
        while (demand > 0 && ramp != ramps.end()) {
            const double part = std::min(demand, ramp->demand);
            const double from = ramp->first_day - day, to = ramp->day_at(part) - day;
            if (to > 0) outage += part * (from >= 0 ? from + to : to * to / (to - from)) / 2;
            *ramp = {ramp->demand - part, ramp->day_at(part), ramp->last_day};
            if (ramp->demand <= 0) ++ramp;
            demand -= part;
        }
    }
    return outage;
}

}  // namespace

double lower_bound(const DamageGraph& graph, std::span<const double> work, int crews,
                   const Objective& objective) {
    if (objective.kind == Objective::Kind::benefit || !graph.is_plain()) return not_available;
    const std::vector<Stretch> by_work = limited_by_work(graph, work, crews);
    const std::vector<Stretch> by_time = limited_by_time(graph, work);
    if (objective.kind == Objective::Kind::outage) {
        return outage_of_the_later(by_work, by_time) * room_for_rounding;
    }
    const double dark = dark_allowed(graph.total_demand(), objective.share);
    return std::max(day_with_dark(by_work, dark), day_with_dark(by_time, dark)) * room_for_rounding;
}

double bound_by_work(const DamageGraph& graph, std::span<const double> work, int crews,
                     const Objective& objective) {
    const std::vector<Stretch> curve = limited_by_work(graph, work, crews);
    const double value =
        objective.kind == Objective::Kind::outage
            ? outage_of_the_later(curve, {{graph.dark_demand(), 0, 0}})
            : day_with_dark(curve, dark_allowed(graph.total_demand(), objective.share));
    return value * room_for_rounding;
}

}  // namespace gridmend

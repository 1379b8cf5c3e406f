#include "advice/restoration.hpp"

#include <array>
#include <map>

#include "advice/level_outlook.hpp"
#include "advice/power_samples.hpp"

namespace gridmend {

namespace {

constexpr int curve_steps = 100;
constexpr double least_chance_dark = 0.01;
constexpr std::array milestone_shares = {0.5, 0.9, 1.0};

PowerBack power_back(const Outlook& kept, const std::optional<Outlook>& replanned) {
    return {kept, replanned.value_or(kept)};
}

/// A plan's samples, as it stands and as it is made again.
struct BothSamples {
    PowerSamples kept;
    std::optional<PowerSamples> replanned;

    PowerBack back(std::span<const int> nodes) const {
        return power_back(
            outlook_of(kept.days_of(nodes)),
            replanned ? std::optional(outlook_of(replanned->days_of(nodes))) : std::nullopt);
    }
};

double last_day_shown(const std::vector<Restoration::Milestone>& milestones) {
    const Outlook& all_back = milestones.back().back.kept;
    return 1.05 * std::max(all_back.high, all_back.mean);
}

/// Its curve ends on `last_day` or, if that is not given, when it is all back.
Restoration::Layer layer_of(const BothSamples& samples, int layer, std::optional<double> last_day) {
    const LevelOutlook kept(samples.kept.levels(), layer);
    const std::optional<LevelOutlook> replanned =
        samples.replanned ? std::optional(LevelOutlook(samples.replanned->levels(), layer))
                          : std::nullopt;
    Restoration::Layer result{kept.demand(), kept.dark(), kept.outage().mean};
    for (const double share : milestone_shares)
        result.milestones.push_back(
            {share,
             power_back(kept.day_of(share),
                        replanned ? std::optional(replanned->day_of(share)) : std::nullopt)});
    result.served = kept.served(last_day.value_or(last_day_shown(result.milestones)), curve_steps);
    return result;
}

void add_search(const BothSamples& samples, const Network& network, Restoration& result) {
    double sum = 0;
    const auto& futures = samples.replanned.value().levels();
    for (const std::vector<Course::Level>& levels : futures) {
        const LayerCurve curve = layer_curve(levels, all_layers, &Course::Level::weighted);
        sum += measure(curve.restored, curve.total, {}, 1).outage;
    }
    result.replanned_outage = sum / static_cast<double>(futures.size());
    for (int node = 0; node < network.nodes().size(); ++node) {
        result.node_days.push_back(
            !network.connected(node) ? not_yet
            : samples.kept.chance_dark(node) < 0.5
                ? 0
                : outlook_of(samples.replanned.value().days_of({&node, 1})).mean);
    }
}

void add_groups(const Grouping& grouping, const Network& network, const BothSamples& samples,
                Restoration& result) {
    std::map<std::string, std::vector<int>> members;
    for (const Restoration::Place& place : result.places)
        members[grouping.labels[place.node]].push_back(place.node);
    members.erase("");
    for (const auto& [name, nodes] : members) {
        Restoration::Group& group = result.groups.emplace_back(
            Restoration::Group{grouping.column, name, static_cast<int>(nodes.size())});
        for (const int node : nodes) group.demand += network.nodes()[node].demand;
        group.back = samples.back(nodes);
    }
}

}  // namespace

std::vector<Restoration::Milestone> milestones(const PlanFutures& plan, Executor& executor) {
    const std::optional<PlanFutures> replanned = plan.replanned(Replanning::Of::shares);
    std::vector<Restoration::Milestone> all;
    for (const double share : milestone_shares) {
        const auto outlook = [&](const PlanFutures& futures) {
            return outlook_of(futures.days_until(share, executor));
        };
        all.push_back(
            {share, power_back(outlook(plan),
                               replanned ? std::optional(outlook(*replanned)) : std::nullopt)});
    }
    return all;
}

Restoration restoration(const Question& question, const Choice& choice,
                        const std::vector<Grouping>& groupings, Executor& executor) {
    const Network& network = *question.network;
    const Situation now = for_futures(question);
    const PlanFutures plan(now, choice);
    BothSamples samples{{question, plan, executor}};
    if (const std::optional<PlanFutures> replanned = plan.replanned(Replanning::Of::places))
        samples.replanned.emplace(question, *replanned, executor);

    Restoration::Layer whole{now.graph.total_demand(), now.graph.dark_demand()};
    if (needs_courses(question)) {
        whole = layer_of(samples, all_layers, std::nullopt);
    } else {
        whole.milestones = milestones(plan, executor);
        if (whole.dark > 0)
            whole.served = samples.kept.served(last_day_shown(whole.milestones), curve_steps);
    }
    const double last_day = last_day_shown(whole.milestones);
    Restoration result{.demand = whole.demand, .dark = whole.dark, .milestones = whole.milestones};
    if (now.doubt) add_search(samples, network, result);
    for (int layer = 0; weights_matter(question) && layer < network.layers().size(); ++layer)
        result.layers.push_back(layer_of(samples, layer, last_day));
    if (last_day <= 0) return result;
    result.curve_step = last_day / curve_steps;
    result.served = std::move(whole.served);

    std::map<int, PowerBack> by_series;
    for (int node = 0; node < network.nodes().size(); ++node) {
        if (network.nodes()[node].demand <= 0 || samples.kept.chance_dark(node) < least_chance_dark)
            continue;
        const auto [known, is_new] = by_series.try_emplace(samples.kept.series_of(node));
        if (is_new) known->second = samples.back({&node, 1});
        result.places.push_back({node, known->second, samples.kept.chance_dark(node)});
    }
    for (const Grouping& grouping : groupings) add_groups(grouping, network, samples, result);
    return result;
}

}  // namespace gridmend

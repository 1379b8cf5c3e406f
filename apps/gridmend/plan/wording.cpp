#include "gridmend/plan/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace gridmend {

namespace {

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", amount_text(static_cast<double>(count)), noun,
                       count == 1 ? "" : "s");
}

std::string outage_unit(const Plan& plan) {
    const std::string unit = plan.unit();
    if (plan.has_layers() || std::ranges::any_of(plan.network().nodes(),
                                                 [](const Node& node) { return node.weight != 1; }))
        return "weighted demand-days";
    return unit == "people"      ? "person-days"
           : unit == "customers" ? "customer-days"
                                 : (unit.empty() ? "demand" : unit) + "-days";
}

/// "3 components are damaged."
std::string damage_sentence(const Plan& plan) {
    std::size_t sure = 0, suspects = 0;
    double expected = 0;
    for (const Task& task : plan.schedule.tasks) {
        if (task.by_scout) continue;
        ++(task.chance < 1 ? suspects : sure);
        expected += task.chance < 1 ? task.chance : 0;
    }
    const std::string known =
        fmt::format("{} {}", counted(sure, "component"), sure == 1 ? "is" : "are");
    if (suspects == 0) return known + " damaged.";
    const std::string guess = fmt::format("{} of {}", amount_text(std::round(10 * expected) / 10),
                                          counted(suspects, "suspect"));
    return sure == 0 ? fmt::format("Damage is expected at about {}.", guess)
                     : fmt::format("{} known to be damaged, and about {}.", known, guess);
}

}  // namespace

std::string amount_text(double amount) {
    if (amount < 99.95) return fmt::format("{:.3g}", amount);
    std::string digits = fmt::format("{:.0f}", amount);
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
    return digits;
}

std::string days_text(double days) {
    const double hours = 24 * days;
    if (hours < 1.5) return fmt::format("{:.0f} min", 60 * hours);
    if (hours < 47.5) return fmt::format("{:.2g} h", hours);
    return days < 99 ? fmt::format("{:.1f} days", days) : amount_text(days) + " days";
}

std::string chance_text(double chance) {
    if (chance > 0 && chance < 0.01) return "under 1%";
    return chance < 1 && chance > 0.99 ? "over 99%"
                                       : fmt::format("{:.0f}%", std::floor(100 * chance + 1e-9));
}

std::string demand_text(const Plan& plan, double demand) {
    return amount_text(demand) + " " + (plan.unit().empty() ? "units of demand" : plan.unit());
}

std::string outage_text(const Plan& plan, double outage) {
    return amount_text(outage) + " " + outage_unit(plan);
}

std::string when_text(const Plan& plan, double day) {
    if (plan.clock) return plan.clock->brief(day);
    if (std::abs(day) < 0.5 / 1440) return "now";
    return day < 0 ? days_text(-day) + " ago" : "in " + days_text(day);
}

std::string range_text(const Plan& plan, double from, double to) {
    const auto text = [&](double day) {
        return plan.clock ? plan.clock->brief(day) : days_text(day);
    };
    return text(from) + " to " + text(to);
}

std::string share_text(double share) {
    return share == 0.5 ? "half" : share == 1 ? "all" : fmt::format("{:g}%", 100 * share);
}

std::string service_word(const Plan& plan) {
    return plan.has_layers() ? "service" : plan.network().layers().front();
}

std::string capitalised(std::string text) {
    if (!text.empty() && text.front() >= 'a' && text.front() <= 'z') text.front() += 'A' - 'a';
    return text;
}

std::string layer_demand_text(const Plan& plan, int layer, double demand) {
    const std::string& unit = plan.loaded.unit_of(layer);
    return amount_text(demand) + (unit.empty() ? "" : " " + unit);
}

std::vector<std::string> describe_switching(const Plan& plan) {
    std::vector<std::string> steps;
    for (const auto& [day, link, closes] : plan.schedule.switching) {
        const Task* const cause = plan.schedule.task_ending(day);
        steps.push_back(fmt::format(
            "{} {} {}{}.", closes ? "Close" : "Open", plan.network().links()[link].id,
            when_text(plan, day),
            cause == nullptr
                ? ""
                : fmt::format(", {} {} is {}", closes ? "once" : "before", plan.id_of(*cause),
                              closes ? "repaired" : "put back in service")));
    }
    return steps;
}

std::string headline(const Plan& plan) {
    const Restoration& times = plan.restoration;
    if (plan.schedule.tasks.empty()) return "Nothing is damaged.";
    const std::string damage = damage_sentence(plan);
    if (times.dark <= 0) return fmt::format("Everyone has {}. {}", service_word(plan), damage);
    if (plan.has_layers()) {
        std::vector<std::string> shares;
        for (int layer = 0; layer < times.layers.size(); ++layer) {
            const Restoration::Layer& own = times.layers[layer];
            if (own.demand > 0)
                shares.push_back(fmt::format("{} {}", plan.network().layers()[layer],
                                             chance_text(std::min(1.0, own.dark / own.demand))));
        }
        return fmt::format("Not served: {}. {}", fmt::join(shares, ", "), damage);
    }
    if (std::ranges::any_of(times.places, [](const Restoration::Place& place) {
            return place.chance_dark < 0.99;
        })) {
        return fmt::format("Probably without {}: {}, or {} of the total. {}", service_word(plan),
                           demand_text(plan, times.dark),
                           chance_text(std::min(1.0, times.dark / times.demand)), damage);
    }
    return fmt::format("Without {}: {}, or {} of the total, at {}. {}", service_word(plan),
                       demand_text(plan, times.dark),
                       chance_text(std::min(1.0, times.dark / times.demand * (1 + 1e-12))),
                       counted(times.places.size(), "place"), damage);
}

std::string reason_for(const Plan& plan, const Task& task) {
    if (task.chance < 1) {
        return fmt::format("Inspect it{}: {} chance of damage, and {} of work if so. {}",
                           task.by_scout ? "" : ", and repair it if need be",
                           chance_text(task.chance), days_text(task.repair_days),
                           task.behind > 0 ? demand_text(plan, task.behind) + " behind it."
                                           : "No one waits for it.");
    }
    std::vector<std::string> sentences;
    if (plan.is_search()) sentences.emplace_back("Known to be damaged.");
    if (task.restores > 0)
        sentences.push_back(fmt::format("{} back {}.", plan.is_search() ? "May bring" : "Brings",
                                        demand_text(plan, task.restores)));
    if (const double others = task.behind - task.restores; others > 1e-9 * task.behind) {
        sentences.push_back(fmt::format("{} {}behind it.", demand_text(plan, others),
                                        task.restores > 0 ? "more " : ""));
    }
    if (task.behind <= 0) sentences.emplace_back("No one waits for it.");
    if (task.waits_for >= 0 && task.behind > 0)
        sentences.push_back(fmt::format("{} here waits for {}.", capitalised(service_word(plan)),
                                        plan.network().component_id(task.waits_for)));
    if (task.ready_day > 0)
        sentences.push_back(fmt::format("Parts are ready {}.", when_text(plan, task.ready_day)));
    for (const DispatchOrder& order : plan.orders) {
        if (order.kind == DispatchOrder::Kind::pin && order.component == task.component)
            sentences.emplace_back("Pinned to this crew.");
    }
    return fmt::format("{}", fmt::join(sentences, " "));
}

std::string outcome_of(const Plan& plan, const DispatchOrder& order) {
    const double rest = plan.forecast.outage.mean - order.cost;
    const std::string cost =
        order.cost <= 1e-6 * rest
            ? "costs nothing that the search can find"
            : fmt::format(
                  "costs {}{}", outage_text(plan, order.cost),
                  rest > 0 ? fmt::format(", or {:.2g}% more outage", 100 * order.cost / rest) : "");
    if (order.kind != DispatchOrder::Kind::deadline) return fmt::format("{} {}.", order.text, cost);
    return fmt::format("{} {}. The chance of meeting it is {}, and would be {} without it.",
                       order.text, cost, chance_text(order.chance),
                       chance_text(order.chance_without));
}

std::string verdict_on(const Plan& plan, const Target& target) {
    const std::string aim =
        fmt::format("{} back {}{}, with {:g}% confidence", share_text(target.share),
                    plan.clock ? "by " : "", when_text(plan, target.day), 100 * target.confidence);
    if (const std::optional<int> best = fewest_that_meet(plan.staffing, target))
        return fmt::format("For {}, the fewest crews are: {}.", aim, plan.staffing[*best].name);
    const Staffing& nearest = nearest_to_target(plan.staffing);
    return fmt::format("None of these can have {}. With {}, the chance is {}.", aim, nearest.name,
                       chance_text(nearest.chance));
}

std::vector<std::string> describe_changes(const Plan& plan, const Changes& changes, int most) {
    const Network& network = plan.network();
    const auto job = [&](int component) {
        return component >= 0 ? network.component_id(component) : "standing by";
    };
    std::vector<std::string> lines = {
        fmt::format("Components: {} repaired{}, {} newly {}.", changes.repaired,
                    plan.is_search() ? " or cleared" : "", changes.new_jobs.size(),
                    plan.is_search() ? "suspected" : "damaged"),
        fmt::format("Places: {} back, {} newly dark, {} later, {} earlier.", changes.restored,
                    changes.newly_dark.size(), changes.slipped.size(), changes.earlier)};
    if (changes.redirected.empty()) lines.emplace_back("No crew is redirected.");
    for (const auto& [crew, from, to] : changes.redirected) {
        lines.push_back(fmt::format("{} is redirected from {} to {}.",
                                    crew.empty() ? "A crew" : "Crew " + crew, job(from), job(to)));
    }
    for (const auto& [node, was, now] :
         std::span(changes.slipped).first(std::min<std::size_t>(most, changes.slipped.size()))) {
        lines.push_back(fmt::format("{} slips by {}: it is now expected {}.",
                                    network.nodes()[node].id, days_text(now - was),
                                    when_text(plan, now)));
    }
    return lines;
}

}  // namespace gridmend

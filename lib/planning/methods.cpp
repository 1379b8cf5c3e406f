#include "planning/methods.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "common/input_error.hpp"
#include "hazard/prior.hpp"
#include "planning/planner.hpp"
#include "planning/price.hpp"
#include "planning/rules/rules.hpp"

namespace gridmend {

namespace {

std::vector<std::string> names_of(const std::vector<Rule>& rules) {
    std::vector<std::string> names;
    names.reserve(rules.size());
    for (const Rule& rule : rules) names.push_back(rule.name);
    return names;
}

bool reads(const Planner* planner, std::string_view key) {
    return planner != nullptr && std::ranges::count(planner->keys, key) > 0;
}

/// Each suspect may take two epochs, and each epoch weighs all the evidence again.
Needs search_needs(const Strategy& strategy, int damaged) {
    const double suspects = strategy.knowledge.prior->suspects(), epochs = suspects + damaged;
    const auto budget = static_cast<double>(strategy.planner.budget);
    const Planner* planner = find_planner(strategy.planner.method);
    const bool samples = planner != nullptr && planner->samples_actions();
    const double per_rehearsal = 1e-7 * (samples ? suspects : 8);
    Needs total{
        1e-4 + epochs * (2e-6 * suspects + (planner != nullptr ? budget * per_rehearsal : 0)),
        4e6 + 3e3 * suspects};
    if (samples && damaged > 0)
        total.bytes += planner->needs(strategy, static_cast<int>(suspects)).bytes;
    return total;
}

Needs needs(const Strategy& strategy, int damaged) {
    if (strategy.knowledge.hidden) return search_needs(strategy, damaged);
    const Planner* planner = find_planner(strategy.planner.method);
    Needs total = planner != nullptr && damaged > 0 ? planner->needs(strategy, damaged) : Needs{};
    // Every method orders what is left at each epoch, and records its shifts.
    total.seconds += 1e-4 + (strategy.crews.roster ? 3e-7 : 1e-7) * damaged * damaged;
    total.bytes += 1e3 * damaged;
    if (strategy.flow != Flow::connectivity)
        total.seconds += 4.0 * damaged * std::min(damaged, 60) * seconds_per_reading(damaged);
    return total;
}

}  // namespace

Methods::Methods(const std::vector<Rule>& extra_rules)
    : rules_{
          {"random", random_order, true},
          {"downstream", downstream_order, false, true},
          {"rho", rho_order, false, true},
          {"priority", priority_order, false, true},
          {"index", index_order, false, true},
          {"nearby", nearby_order, false, true},
          {"separate", separate_order, false, true},
          {"patrol", patrol_order, false, true, true},
      } {
    for (const Rule& extra : extra_rules) {
        // A program may have had a rule of this name before gridmend did.
        if (extra.name == "nearby" || extra.name == "separate" || extra.name == "patrol")
            std::erase_if(rules_, [&](const Rule& own) { return own.name == extra.name; });
        if (extra.name == "best" || std::ranges::count(names(), extra.name) > 0) {
            throw std::invalid_argument("there is a method called \"" + extra.name + "\" already");
        }
        rules_.push_back(extra);
    }
}

std::vector<std::string> Methods::names() const {
    std::vector<std::string> names = names_of(rules_);
    for (const Planner& planner : planners()) names.emplace_back(planner.name);
    return names;
}

std::vector<std::string> Methods::bases() const {
    std::vector<std::string> names = names_of(rules_);
    names.emplace_back("best");
    if (std::ranges::count(names, "parallel") == 0) names.emplace_back("parallel");
    return names;
}

const Rule& Methods::rule(std::string_view name) const {
    const auto found = std::ranges::find(rules_, name, &Rule::name);
    if (found != rules_.end()) return *found;
    throw InputError(fmt::format("\"{}\" is not a rule; the rules are {}", name,
                                 fmt::join(names_of(rules_), ", ")));
}

std::string Methods::default_base(std::string_view method) const {
    const Planner* planner = find_planner(method);
    return std::string(planner != nullptr ? planner->default_base : "random");
}

bool Methods::tries_every_rule(const PlannerSettings& settings) const {
    // A program's own rule may be called "parallel".
    const bool is_rule = std::ranges::count(rules_, settings.base, &Rule::name) > 0;
    return (settings.base == "best" || settings.base == "parallel") && !is_rule &&
           reads(find_planner(settings.method), "base");
}

bool Methods::uses(const PlannerSettings& settings, std::string_view key) const {
    const Planner* planner = find_planner(settings.method);
    if (key == "priority") {
        return settings.method == "priority" || tries_every_rule(settings) ||
               (settings.base == "priority" && reads(planner, "base"));
    }
    if (key == "tail" && settings.horizon == 0) return false;
    if (key == "block" && settings.futures == Futures::independent) return false;
    return key == "method" || reads(planner, key);
}

void Methods::check(const Strategy& strategy, const Workload& workload) const {
    const Planner* planner = find_planner(strategy.planner.method);
    if (planner == nullptr || planner->check == nullptr) return;
    planner->check(strategy, strategy.knowledge.hidden
                                 ? Workload{strategy.knowledge.prior->suspects(), workload.chance}
                                 : workload);
}

double Methods::cost(const Strategy& strategy, int damaged) const {
    return needs(strategy, damaged).seconds;
}

double Methods::memory(const Strategy& strategy, int damaged) const {
    return needs(strategy, damaged).bytes;
}

}  // namespace gridmend

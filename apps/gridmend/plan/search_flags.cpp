#include "gridmend/plan/search_flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "formats/damage_list.hpp"
#include "planning/price.hpp"

namespace gridmend {

namespace {

constexpr int first_timed_budget = 20'000;

/// A study spreads its search over many epochs. A plan has one, so it gets more rollouts; but fewer
/// of them where each is long.
std::int64_t default_budget(int damaged) {
    return std::llround(400'000 * std::sqrt(2000.0 / std::max(damaged, 2000)));
}

}  // namespace

void SearchFlags::add_to(std::vector<Option>& options) {
    const std::string group = "Search";
    PlannerSettings& planner = strategy_.planner;
    options.insert(
        options.end(),
        {{"--flow", &flow_, "FLOW", "What limits service: connectivity (default), capacity or dc",
          false, group},
         {"--objective", &objective_, "O", "outage (default), threshold or benefit", false, group},
         {"--share", &strategy_.objective.share, "S", "Of demand, for the threshold (default 0.8)",
          false, group},
         {"--method", &planner.method, "M",
          fmt::format("{} (default lookahead)", fmt::join(Methods().names(), ", ")), false, group},
         {"--base", &planner.base, "RULE", "The rule that a planner improves on; best; parallel",
          false, group},
         {"--priority", &priority_, "FILE", "A table with an id column, for the priority rule",
          false, group},
         {"--budget", &budget_, "B", "Rollouts to spend (default 4e5; fewer above 2000 damaged)",
          false, group},
         {"--seconds", &seconds_, "S", "Search for up to this long; without --budget, use the time",
          false, group},
         {"--threads", &threads_, "N", "Default: one for each CPU", false, group},
         {"--seed", &seed_, "N", "Of the simulated futures (default 1)", false, group}});
}

void SearchFlags::check(const Methods& methods) {
    PlannerSettings& planner = strategy_.planner;
    require(strategy_.objective.share > 0 && strategy_.objective.share <= 1,
            "--share must be above 0 and at most 1");
    require(budget_.value_or(1) >= 1, "--budget must be at least 1");
    require(seconds_.value_or(1) > 0 && seconds_.value_or(1) <= 1e6,
            "--seconds must be above 0 and at most 1e6");
    require(threads_.value_or(1) >= 1 && threads_.value_or(1) <= 4096,
            "--threads must be from 1 to 4096");
    require(seed_ >= 0, "--seed cannot be negative");
    strategy_.objective.kind =
        static_cast<Objective::Kind>(one_of("--objective", objective_, Objective::names()));
    strategy_.flow = static_cast<Flow>(one_of("--flow", flow_, flow_names()));
    one_of("--method", planner.method, methods.names());
    if (planner.base.empty()) planner.base = methods.default_base(planner.method);
    one_of("--base", planner.base, methods.bases());
    const bool uses_list = methods.uses(planner, "priority");
    require(uses_list || priority_.empty(),
            "--priority needs --method priority, --base priority or --base best");
    require(!uses_list || methods.tries_every_rule(planner) || !priority_.empty(),
            "the priority rule needs --priority FILE");
}

Question SearchFlags::question(InputFiles& files, const Network& network, const Methods& methods,
                               Scenario scenario, const KnowledgeSettings& knowledge,
                               Notes& notes) const {
    Question question{&network, &methods, std::move(scenario), strategy_, seed()};
    question.strategy.knowledge = knowledge;
    PlannerSettings& planner = question.strategy.planner;
    if (!priority_.empty()) planner.priority = read_priority(files, priority_, network, notes);
    planner.budget = budget_.value_or(seconds_ ? first_timed_budget
                                               : default_budget(question.scenario.damaged()));
    // The paper's planners count samples, each of which may be a rehearsal, or a linear program for
    // every repair.
    const Planner* const own = find_planner(planner.method);
    if (!budget_ && own != nullptr && own->samples_actions()) {
        if (flow() != Flow::connectivity)
            planner.budget =
                rollouts_for({network, question.scenario.mean_days, flow()}, planner.budget);
        if (knowledge.hidden)
            planner.budget = 32 * planner.budget / (32 + question.scenario.damaged());
        planner.budget = std::max(planner.budget, 2 * planner.samples);
    }
    if (seconds_)
        question.seconds = 0.85 * *seconds_;  // The rest is for reading, and for the forecast.
    question.fills_the_time = !budget_;
    return question;
}

}  // namespace gridmend

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "crews/settings.hpp"
#include "knowledge/settings.hpp"
#include "network/flow.hpp"
#include "planning/rule.hpp"
#include "planning/settings.hpp"
#include "recovery/objective.hpp"
#include "work/workload.hpp"

namespace gridmend {

/// Everything that decides how one recovery is planned.
struct Strategy {
    CrewSettings crews;
    Objective objective;
    PlannerSettings planner;
    Flow flow = Flow::connectivity;
    KnowledgeSettings knowledge;
};

/// The rules and planners that a study or `plan` may name.
class Methods {
  public:
    /// The built-in methods, and the rules of a program that extends gridmend.
    explicit Methods(const std::vector<Rule>& extra_rules = {});

    std::vector<std::string> names() const;  ///< For `planner.method`.
    std::vector<std::string> bases() const;  ///< For `planner.base`: the rules, "best", "parallel".

    /// The base when none is given. For a method that has no base, the rule it is compared with.
    std::string default_base(std::string_view method) const;

    /// Whether the base is "best" or "parallel", and the method reads it.
    bool tries_every_rule(const PlannerSettings& settings) const;

    /// Whether `key` of [planner] can change the result under these settings.
    bool uses(const PlannerSettings& settings, std::string_view key) const;

    /// Throws InputError, naming the alternatives, if the strategy cannot plan this workload.
    /// The caller adds the place.
    void check(const Strategy& strategy, const Workload& workload) const;

    /// Rough core-seconds of a whole recovery, from a formula: the same on every machine.
    double cost(const Strategy& strategy, int damaged) const;

    /// Rough bytes that one recovery in progress needs.
    double memory(const Strategy& strategy, int damaged) const;

    const std::vector<Rule>& rules() const { return rules_; }

    /// Throws InputError, listing the rules, if `name` is not one.
    const Rule& rule(std::string_view name) const;

  private:
    std::vector<Rule> rules_;
};

}  // namespace gridmend

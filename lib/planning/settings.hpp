#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gridmend {

enum class Belief { pooled, per_crew };
enum class Futures { shared, independent };
enum class Tail { none, estimate };

/// The study file's [planner], for one case.
struct PlannerSettings {
    std::string method = "lookahead";
    std::string base;              ///< A rule, "best" or "parallel". Empty for the default.
    std::int64_t budget = 20'000;  ///< The paper's B: Q samples, or rollouts, per decision.
    std::int64_t samples = 10;     ///< The paper's beta: mean samples per assignment.
    int horizon = 0;               ///< The paper's h, in completions; 0 for the full horizon.
    double discount = 1;           ///< The paper's gamma, in (0, 1].
    Belief belief = Belief::pooled;
    Futures futures = Futures::shared;
    int block = 256;            ///< Assignments that meet the same shared futures.
    std::vector<int> priority;  ///< Components, for the `priority` rule.
    Tail tail = Tail::none;     ///< What is made of the cost beyond the horizon.
};

}  // namespace gridmend

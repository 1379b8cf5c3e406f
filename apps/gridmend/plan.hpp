#pragma once

#include "network/network.hpp"
#include "planning/forecast.hpp"
#include "planning/methods.hpp"
#include "recovery/policy.hpp"

namespace gridmend {

/// The answer of `gridmend plan`.
struct Plan {
    /// One job.
    struct Entry {
        std::string id;
        std::string kind;
        std::string
            action;       ///< "start", "continue", "wait", or "pause" for one that loses its crew.
        double days = 0;  ///< Of work that is left.
        double waiting = 0;          ///< The demand behind it.
        std::optional<Visit> visit;  ///< With a roster, if all work takes its mean.

        bool has_crew() const { return action == "start" || action == "continue"; }
    };

    const Network& network;
    Strategy strategy;
    Situation situation;
    std::vector<Entry> entries;      ///< In the order in which crews take them.
    std::vector<std::string> crews;  ///< The ids of a roster.
    Forecast forecast;
    std::int64_t samples = 0;

    /// Fills in the rest.
    void adopt(const Choice& choice, Executor& executor);

    /// Per crew of a roster.
    std::vector<std::vector<const Entry*>> routes() const;
};

}  // namespace gridmend

#pragma once

#include "planning/forecast.hpp"
#include "planning/simulation.hpp"

namespace gridmend {

/// The first decision of a recovery, as `plan` asks for it.
struct Question {
    const Network* network;
    const Methods* methods;
    Scenario scenario;
    Strategy strategy;
    std::uint64_t seed = 1;

    // Where the search starts: components, or nothing.
    Routes last_routes;
    Order last_order;  ///< For a pool.

    std::optional<double> seconds;  ///< The most that one search may take.
    bool fills_the_time = false;    ///< It raises the budget until they are used.

    Situation situation() const;

    /// The same with a part of the budget, for the many searches that one answer may need.
    Question briefly() const;
};

struct Answer {
    Choice choice;
    std::string method;  ///< A rule's name if the time ran out.
    std::optional<double>
        optimum;  ///< Of the objective, where `exact` knows more than its order shows.
    std::vector<double> boosts;  ///< Of the deadlines that it meets.
};

Answer answer(const Question& question, Executor& executor);

/// `question`, with its search starting from an answer to it.
Question starting_from(Question question, const Answer& earlier);

Forecast forecast(const Situation& now, const Choice& choice, Executor& executor);

}  // namespace gridmend

#pragma once

#include "advice/question.hpp"

namespace gridmend {

/// A place that needs power by a day.
struct Deadline {
    int node = 0;
    double day = 0;
    double boost = 0;  ///< What is added to its weighted demand, as a share of all that is dark.
};

/// The answer when each deadline's place counts for its boost more.
Answer answer_with_boosts(const Question& question, const std::vector<Deadline>& deadlines,
                          Executor& executor);

/// Finds the least boosts with which each deadline is met with this `confidence`, or as nearly as
/// the largest ones meet it. A place whose deadline is hopeless still gets power as early as it
/// can. Since only weights change, this works with every method.
Answer meet_deadlines(const Question& question, std::vector<Deadline>& deadlines, double confidence,
                      Executor& executor);

struct Prospect {
    double chance = 0;  ///< Of meeting a deadline.
    double day = 0;     ///< On which its place expects power.
};

std::vector<Prospect> prospects(const Question& question, const Answer& plan,
                                const std::vector<Deadline>& deadlines, Executor& executor);

}  // namespace gridmend

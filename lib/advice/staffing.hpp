#pragma once

#include "advice/restoration.hpp"

namespace gridmend {

/// So much of the dark demand is to have power by a day, with some confidence.
struct Target {
    double share = 0.9;
    double day = 0;
    double confidence = 0.9;
};

/// One set of crews, and what to expect of it. All sets meet the same futures.
struct Staffing {
    std::string name;
    CrewSettings crews;
    Objective objective;  ///< Of `answer`.
    Answer answer;
    Outlook outage;  ///< Weighted demand times days.
    std::vector<Restoration::Milestone> milestones;
    double chance = 0;  ///< Of meeting the target, if there is one.
};

using Solver = std::function<Answer(const Question&)>;

/// Plans for these crews in place of the question's. If that plan misses the target, one that
/// serves the target's share soonest may take its place.
Staffing try_crews(Question question, std::string name, const CrewSettings& crews,
                   const std::optional<Target>& target, const Solver& solve, Executor& executor);

/// The sets that a search for the fewest crews tried, from few to many. It varies the number of
/// equal crews, or adds crews like a roster's last, up to one for each job. There are at least
/// `fewest`.
std::vector<Staffing> search_crews(const Question& question, const Target& target, int fewest,
                                   const Solver& solve, Executor& executor);

/// The set with the best chance, of at least one.
const Staffing& nearest_to_target(const std::vector<Staffing>& tried);

/// The position of the smallest set that meets the target.
std::optional<int> fewest_that_meet(const std::vector<Staffing>& tried, const Target& target);

}  // namespace gridmend

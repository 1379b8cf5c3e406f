#pragma once

#include <algorithm>

#include "advice/question.hpp"

namespace gridmend {

/// One job of a plan. Its times are for all work taking its mean.
struct Task {
    int component = 0;
    std::string action;  ///< "start", "continue", "wait", or "pause" for one that loses its crew.
    double days = 0;     ///< Of work that is left.
    Visit visit;
    double ready_day = 0;
    double waiting = 0;   ///< The weighted demand behind it.
    double behind = 0;    ///< The demand that gets power through it.
    double restores = 0;  ///< The part of that which has power once it is done.
    int waits_for =
        -1;  ///< The component nearer the supply whose repair ends last, if that is later.

    // Where damage is hidden, `days` are those of the inspection, and of the repair times its
    // chance.
    double chance = 1;
    double repair_days = 0;  ///< If it is damaged.
    bool by_scout =
        false;  ///< Its action is "inspect", and a crew has a task at the same component.

    bool has_crew() const { return action == "start" || action == "continue"; }
};

/// Who does what, and when.
struct Schedule {
    /// `now` is the question's situation.
    Schedule(const Question& question, const Situation& now, const Choice& choice);

    /// One that is done on this very day, or null.
    const Task* task_ending(double day) const {
        const auto found = std::ranges::find(
            tasks, day, [](const Task& task) { return task.by_scout ? -1 : task.visit.end; });
        return found != tasks.end() ? &*found : nullptr;
    }

    /// The first visit to each component that may or may not be damaged, by its day.
    std::vector<const Task*> inspections() const;

    bool rostered;  ///< A pool's crews are numbered here only to share out its order.
    std::vector<RosteredCrew> crews;  ///< And then the scouts.
    std::vector<Task> tasks;  ///< In the order in which crews take them, and then the scouts'.
    Routes routes;            ///< Of positions among the tasks.
    std::vector<double> power_days;  ///< Per node. Infinite for one that no source reaches.
    std::vector<Course::Switching> switching;
};

}  // namespace gridmend

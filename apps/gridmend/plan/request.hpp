#pragma once

#include <algorithm>

#include "gridmend/plan/plan.hpp"

namespace gridmend {

/// All that `plan` has read and checked.
struct Request {
    Question question;  ///< It has no crews.
    std::vector<Staffing> staffing;
    bool has_crews = true;  ///< Or else only a target says how many there are.
    std::vector<Grouping> groupings;
    bool wants_times = true;  ///< Of restoration.
    std::vector<DispatchOrder> orders;
    std::optional<Target> target;
    std::optional<WallClock> clock;
    std::optional<EarlierPlan> last;
    double elapsed = 0;            ///< Days since `last`.
    std::vector<double> suspects;  ///< As in a Plan.

    /// It starts from the last plan.
    Question going_on(const Question& asked) const {
        return last ? going_on_from(asked, *last) : asked;
    }

    Question with(const CrewSettings& crews) const {
        Question own = question;
        own.strategy.crews = crews;
        return own;
    }

    int in_progress() const {
        return static_cast<int>(std::ranges::count(question.scenario.in_progress, true));
    }

    /// With one set of crews, a target is sought by changing its size.
    bool seeks_crews() const { return target && staffing.size() == 1; }

    /// Of the sets that such a search tries.
    int fewest_crews() const;
};

/// Deadlines are met with this `confidence`. `loaded` must outlive the plan.
Plan make_plan(Request request, const LoadedNetwork& loaded, double confidence, Executor& executor);

}  // namespace gridmend

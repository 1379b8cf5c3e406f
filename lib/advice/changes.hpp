#pragma once

#include "advice/restoration.hpp"
#include "advice/schedule.hpp"
#include "formats/crews/earlier_plan.hpp"

namespace gridmend {

/// How a plan differs from the last one. Days are from now.
struct Changes {
    /// Components are -1 for none.
    struct Redirect {
        std::string crew;  ///< Empty in a pool, whose crews have no names.
        int from = -1;     ///< What the last plan had it do next.
        int to = -1;
    };
    struct Slip {
        int node;
        double was;
        double now;
    };

    double elapsed = 0;  ///< Since the last plan.
    int repaired = 0;
    std::vector<int> new_jobs;  ///< Components.
    std::vector<Redirect> redirected;
    std::vector<Slip> slipped;    ///< The worst first.
    int earlier = 0;              ///< Places that moved as much the other way.
    int restored = 0;             ///< Places.
    std::vector<int> newly_dark;  ///< Nodes.
};

/// `question`, with its search starting from the last plan.
Question going_on_from(Question question, const EarlierPlan& last);

/// A time has slipped if it is later by over half an hour plus 3% of the wait that is left.
Changes changes_since(const EarlierPlan& last, double elapsed, const Network& network,
                      const Schedule& schedule, const Restoration& times);

}  // namespace gridmend

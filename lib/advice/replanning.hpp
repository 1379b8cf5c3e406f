#pragma once

#include <span>

#include "recovery/situation.hpp"
#include "rollout/row.hpp"

namespace gridmend {

/// What planning again after each repair does to a forecast of routes.
///
/// On fixed routes a crew that is late stays late, and a place waits for the latest of several. In
/// truth other crews take over some of its jobs. So in each future, part of what a job takes beyond
/// its mean is taken off its crew once it is done, and spread evenly over its *team*, the crews of
/// the same trades. New plans are also a little better, and in another order, so the wait for a
/// crew is shortened, and varies more. A crew's first job, and a team of one, are as before.
class Replanning {
  public:
    /// Another order moves single places, and hardly the day by which a share of them has power.
    enum class Of { places, shares };

    /// `now` has a roster.
    Replanning(const Situation& now, const Routes& routes, Of times);

    /// Whether any crew has a peer, and any work is random.
    bool matters() const { return !events_.empty(); }

    /// Changes each job's work, so that fixed routes give such times.
    void share_delays(std::span<Row> work) const;

  private:
    /// On mean work, in order of time.
    struct Event {
        bool is_end;  ///< Or else the job begins.
        int job;
        int crew;
        int team;
        float mean;
        float slowness;
        float busy;  ///< Days on duty for the trip and the work.
    };

    struct Team {
        float size;
        float gain;
    };

    std::vector<Event> events_;
    std::vector<Team> teams_;
    int crews_;
    float deviation_;
};

}  // namespace gridmend

#pragma once

#include "planning/routing/priced_routes.hpp"
#include "recovery/situation.hpp"

namespace gridmend {

/// Where the jobs of one situation may go, and where they are likely to belong.
struct Neighbourhood {
    /// With `keep_jobs`, crews that are at work stay there even if they may leave.
    Neighbourhood(const Situation& now, bool keep_jobs);

    Field field;
    std::vector<int> kept;                     ///< Per crew: the jobs that must stay first.
    std::vector<std::vector<int>> neighbours;  ///< Per job: those near it, on the map or the wires.
    double typical_price = 0;  ///< One crew's share of the dark demand, held up by one job.
};

/// Two legs change places. Either may be empty. False if they overlap, or nothing would move.
bool swap_legs(const PricedRoutes& routes, Leg one, Leg other, Move& move);

/// Draws moves for some routes, as they stand at each call. A draw may fail.
class MoveSource {
  public:
    /// All three must outlive it.
    MoveSource(const Neighbourhood& around, const PricedRoutes& routes, RandomStream& random)
        : around_(around), routes_(routes), random_(random) {}

    int any_job() { return static_cast<int>(random_.below(around_.field.jobs.size())); }

    /// At `job`, it moves a leg, or swaps two legs or two tails, or turns a stretch of one route
    /// round.
    bool draw(int job);

    /// A swap of two long legs, which small moves do not undo.
    bool draw_kick();

    const Move& move() const { return move_; }

    /// Of the last `draw`: the larger share of a route that lies beyond either of its two spots.
    double reach() const { return reach_; }

  private:
    using Spot = PricedRoutes::Spot;

    bool may_change(Spot spot) const { return spot.position >= around_.kept[spot.crew]; }
    Leg leg(Spot from, int length, bool reversed = false) const;
    Spot draw_target(int job, std::uint32_t bits);
    Leg draw_leg(Spot from, std::uint32_t bits) const;
    std::optional<Leg> draw_leg_to(Spot from, Spot before);

    const Neighbourhood& around_;
    const PricedRoutes& routes_;
    RandomStream& random_;
    Move move_;
    double reach_ = 1;
};

}  // namespace gridmend

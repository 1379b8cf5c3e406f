#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "crews/field.hpp"
#include "planning/routing/dark_time.hpp"
#include "planning/routing/move.hpp"

namespace gridmend {

/// Routes with their dark time on mean work, and the price of changing them.
///
/// A move has a quick price and a true one. The quick one holds the weights of DarkTime fixed, and
/// comes in O(1) from running sums along each route. It turns most moves down before they are
/// walked.
class PricedRoutes {
  public:
    struct Spot {
        int crew = 0;
        int position = 0;
    };

    /// `field` and `work` must outlive this.
    PricedRoutes(const Field& field, std::span<const double> work, const Forest& forest,
                 const Window& window, Risk risk, const Routes& routes);

    Routes routes() const;
    int length(int crew) const { return static_cast<int>(stops_[crew].size()) - 1; }
    Spot spot(int job) const { return spots_[job]; }
    int job_at(Spot spot) const { return stops_[spot.crew][spot.position + 1].site; }
    double done(int job) const { return dark_.done(job); }

    /// How many of a crew's jobs are done before `day`.
    int done_before(int crew, double day) const;

    /// Never above the true price if trips are the same both ways, crews are always on duty and at
    /// one pace, no parts are awaited and the window is whole. Otherwise it is only an estimate.
    /// The crews must be in one region.
    double quick_price(const Move& move);

    /// Makes the move if crews may do their new jobs and the dark time rises by no more than
    /// `allowed`. Returns the change.
    std::optional<double> try_move(const Move& move, double allowed);

  private:
    /// A job on a route. The first stop of each is the crew's start. Times are on its clock.
    struct Stop {
        int site = 0;
        double begin = 0;
        double end = 0;

        // Sums over the route up to here, of the weight, and of that times `begin` and `end`.
        double weight = 0;
        double by_begin = 0;
        double by_end = 0;
    };

    const std::vector<Stop>& summed(int crew);
    double quick_price(const Rewrite& rewrite);
    bool walk(const Rewrite& rewrite, std::vector<Stop>& stops, double& bound);
    void note_spots(int crew, int first);

    const Field* field_;
    std::span<const double> work_;
    bool bounded_;  ///< Whether the weights give a lower bound.
    DarkTime dark_;
    std::vector<std::vector<Stop>> stops_;  ///< Per crew.
    std::vector<int> summed_;               ///< Per crew: the stops whose sums are up to date.
    std::vector<Spot> spots_;               ///< Per job.
    std::array<std::vector<Stop>, 2> walked_;
};

}  // namespace gridmend

#pragma once

#include "planning/routing/moves.hpp"

namespace gridmend {

/// Local search from one set of routes. Heats are in units of a typical move's price.
class Chain {
  public:
    /// `around` must outlive it. Without `trusts_quick_prices`, some moves are walked in any case.
    Chain(const Neighbourhood& around, PricedRoutes routes, bool trusts_quick_prices,
          RandomStream random);
    Chain(const Chain&) = delete;
    Chain& operator=(const Chain&) = delete;

    /// Simulated annealing. It does best where several crews wait for one another.
    Routes anneal(std::int64_t moves, double first_heat, double last_heat);

    /// Iterated local search: a kick, a descent around it, and back again unless that paid. It does
    /// best on one long route, whose broad course annealing freezes too soon.
    Routes kick(std::int64_t moves, double heat);

  private:
    std::optional<double> try_drawn(double allowed);
    double descend(std::int64_t& moves);

    const Neighbourhood& around_;
    PricedRoutes routes_;
    bool trusts_quick_prices_;
    RandomStream random_;
    MoveSource source_;
    std::vector<int> ends_;       ///< The jobs that the drawn move gives new neighbours.
    std::vector<int> awake_;      ///< Jobs that a descent has yet to try.
    std::vector<char> is_awake_;  ///< Per job.
};

}  // namespace gridmend

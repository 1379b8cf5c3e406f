#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "service/damage_graph.hpp"

namespace gridmend {

/// What has been seen of one vertex. To be *lit* is to have a path to a supply, and its needs met.
struct Sign {
    /// Odds that leave no doubt. They are finite, so that no sum of them is NaN.
    static constexpr double sure = 1e9;

    /// The logarithm of how much likelier all that was seen is if it is lit now, than if it is
    /// dark.
    double odds = 0;

    // The days between which it was first lit, if it surely is.
    double earliest = 0;
    double latest = std::numeric_limits<double>::infinity();

    bool is_lit() const { return odds > sure / 2; }
    bool is_dark() const { return odds < -sure / 2; }
};

/// All that bears on which jobs of a DamageGraph are broken. Each list is per vertex.
struct Clues {
    /// With nothing broken, and nothing seen.
    explicit Clues(const DamageGraph& graph)
        : chances(graph.vertices()), repaired_at(graph.vertices()), signs(graph.vertices()) {}

    std::vector<double> chances;      ///< Of being broken now, before the signs are read.
    std::vector<double> repaired_at;  ///< 0 for what never was broken.
    std::vector<Sign> signs;

    /// All odds are raised to this power. At a high one, a draw is the likeliest damage.
    double sharpness = 1;

    /// The logarithm of the odds that a vertex is broken, before the signs are read.
    double risk(int vertex) const {
        return sharpness * (std::log(chances[vertex]) - std::log1p(-chances[vertex]));
    }
};

/// The chance that goes with a logarithm of odds.
inline double chance_of(double odds) { return 1 / (1 + std::exp(-odds)); }

}  // namespace gridmend

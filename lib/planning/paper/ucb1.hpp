#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace gridmend {

/// The sampled costs of a bandit's arms. Sample j of an arm is a fixed number, whenever it is
/// computed, so arms can be sampled ahead of their pulls: a group at a time, and in parallel.
struct ArmSamples {
    struct Group {
        int arms = 0;
        std::vector<float> costs;  ///< Sample 0 of each arm, then sample 1 of each, and so on.

        int depth() const { return static_cast<int>(costs.size() / arms); }
    };

    std::vector<Group> groups;  ///< All but the last have the same number of arms.

    /// Adds at least one sample to every arm of each of these groups.
    std::function<void(std::span<const int> groups)> deepen;
};

/// How often UCB1 pulls each arm in `budget` pulls. It pulls
/// every arm once, and then always the first arm with the highest index
///
///     mean reward + sqrt(2 ln(pulls so far) / pulls of the arm).
///
/// The reward is 1 for the lowest cost of the first round, 0 for its highest, and is clamped.
///
/// The counts are exactly those of that loop, but most are found without it. While some arm has an
/// index at or above a level, UCB1 pulls such an arm, and an index never falls unless its arm is
/// pulled. So pulling all such arms, in any order, until there are none reaches a state that UCB1
/// passes through. Bisecting the level comes close to the budget, and heaps do the rest.
std::vector<int> ucb1_pulls(ArmSamples& samples, std::int64_t budget);

}  // namespace gridmend

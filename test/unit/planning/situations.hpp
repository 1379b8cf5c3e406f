#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <string>

#include "planning/simulation.hpp"
#include "support/damage.hpp"

namespace gridmend::test {

inline Strategy strategy(const std::string& method, Objective::Kind kind, int crews,
                         std::int64_t budget = 20'000) {
    Strategy result{{.count = crews}, {kind}};
    result.planner.method = method;
    result.planner.budget = budget;
    return result;
}

/// Adds the chunks last to first, each to a tally of its own.
struct BackwardsExecutor final : Executor {
    Tally sum(const ChunkedSum& work) override {
        Tally total(work.width);
        for (std::size_t chunk = work.chunks; chunk-- > 0;) {
            Tally own(work.width);
            work.add(chunk, own);
            std::ranges::transform(total, own, total.begin(), std::plus());
        }
        return total;
    }
};

/// Runs strategies on one damaged network.
struct Trial {
    Damage damage;
    Methods methods = Methods();
    Testbed testbed{damage.network, methods, 1};
    SerialExecutor executor;

    Recovery run(const Strategy& strategy, int scenario) {
        return simulate(testbed, strategy, damage.scenario(scenario), executor);
    }

    Choice first_choice(const Strategy& strategy) {
        return Simulation(testbed, strategy, damage.scenario(0)).choose(executor);
    }
};

/// Exact expected costs on small damage, by plain recursion over the sets of jobs that are left.
struct Recursion {
    DamageGraph graph;
    Objective objective;
    int crews;
    std::map<unsigned, double> known;

    unsigned all() const { return (1U << graph.jobs()) - 1; }

    /// The value of working on `assigned` until a repair ends, and `then(job)` after that.
    template <class Then>
    double q(unsigned left, unsigned assigned, Then then) const {
        std::vector<int> kept;
        for (int job = 0; job < graph.jobs(); ++job) {
            if ((left >> job & 1) != 0) kept.push_back(job);
        }
        const DamageGraph now = graph.remaining(kept);
        if (goal_met(now, objective)) return 0;
        double sum = objective.kind == Objective::Kind::outage ? now.dark_demand() : 1, rates = 0;
        for (const int job : kept) {
            if ((assigned >> job & 1) == 0) continue;
            sum += then(job) / graph.mean_days()[job];
            rates += 1 / graph.mean_days()[job];
        }
        return sum / rates;
    }

    unsigned first_of(const Order& order, unsigned left) const {
        unsigned assigned = 0;
        for (const int job : order) {
            if (std::popcount(assigned) < crews) assigned |= left & 1U << job;
        }
        return assigned;
    }

    /// The value of following `order`. One Recursion serves one order.
    double following(const Order& order, unsigned left) {
        if (!known.contains(left)) known[left] = q_then(order, left, first_of(order, left));
        return known[left];
    }

    double q_then(const Order& order, unsigned left, unsigned assigned) {
        return q(left, assigned, [&](int job) { return following(order, left ^ 1U << job); });
    }

    /// The best of all assignments that keep `in_hand`, when crews may not move.
    double best_without_moves(unsigned left, unsigned in_hand) const {
        double best = std::numeric_limits<double>::infinity();
        for (unsigned set = 0; set <= left; ++set) {
            if ((set & ~left) != 0 || (in_hand & ~set) != 0) continue;
            if (std::popcount(set) != std::min(crews, std::popcount(left))) continue;
            best = std::min(best, q(left, set, [&](int job) {
                                return best_without_moves(left ^ 1U << job, set ^ 1U << job);
                            }));
        }
        return best;
    }
};

}  // namespace gridmend::test

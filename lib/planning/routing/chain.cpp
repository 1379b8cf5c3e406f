#include "planning/routing/chain.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace gridmend {

namespace {

/// One of 256 evenly spaced quantiles of an exponential draw.
double exponential_step(std::uint32_t bits) {
    static const auto steps = [] {
        std::array<double, 256> values;
        for (int i = 0; i < values.size(); ++i) values[i] = -std::log((i + 0.5) / values.size());
        return values;
    }();
    return steps[bits & 255];
}

}  // namespace

Chain::Chain(const Neighbourhood& around, PricedRoutes routes, bool trusts_quick_prices,
             RandomStream random)
    : around_(around),
      routes_(std::move(routes)),
      trusts_quick_prices_(trusts_quick_prices),
      random_(random),
      source_(around, routes_, random_),
      is_awake_(around.field.jobs.size()) {}

Routes Chain::anneal(std::int64_t moves, double first_heat, double last_heat) {
    constexpr int moves_per_step = 128;
    const std::int64_t steps = moves / moves_per_step + 1;
    const double cooling = last_heat > 0 ? std::pow(last_heat / first_heat, 1.0 / steps) : 1;
    double heat = first_heat * around_.typical_price;
    for (std::int64_t step = 0; step < steps; ++step, heat *= cooling) {
        for (int i = 0; i < moves_per_step; ++i) {
            if (!source_.draw(source_.any_job())) continue;
            // Less demand waits on the end of a route, which must not stay molten while its start
            // sets.
            const std::uint32_t bits = random_.bits();
            const double allowed = heat * exponential_step(bits) * (0.05 + 1.9 * source_.reach());
            // An estimate must not bar a move for ever, so one in eight goes unscreened.
            const bool screened = trusts_quick_prices_ || (bits & 0xe00) != 0;
            if (!screened || routes_.quick_price(source_.move()) <= allowed)
                routes_.try_move(source_.move(), allowed);
        }
    }
    return routes_.routes();
}

/// Makes the drawn move if it is allowed, and wakes the jobs that it gives new neighbours.
std::optional<double> Chain::try_drawn(double allowed) {
    ends_.clear();
    for (const Rewrite& rewrite : source_.move().all()) {
        if (rewrite.kept > 0) ends_.push_back(routes_.job_at({rewrite.crew, rewrite.kept - 1}));
        for (const Leg& leg : rewrite.added()) {
            ends_.push_back(routes_.job_at({leg.crew, leg.begin}));
            ends_.push_back(routes_.job_at({leg.crew, leg.end - 1}));
        }
    }
    const std::optional<double> change = routes_.try_move(source_.move(), allowed);
    for (const int job : change ? std::span(ends_) : std::span<int>()) {
        if (std::exchange(is_awake_[job], 1) == 0) awake_.push_back(job);
    }
    return change;
}

/// Returns the change in cost, and counts `moves` down.
double Chain::descend(std::int64_t& moves) {
    constexpr int tries_per_job = 40;
    const double allowed = -1e-9 * around_.typical_price;
    double total = 0;
    while (!awake_.empty()) {
        std::swap(awake_.back(), awake_[random_.below(awake_.size())]);
        const int job = awake_.back();
        awake_.pop_back();
        is_awake_[job] = 0;
        for (int tries = 0; tries < tries_per_job; ++tries, --moves) {
            if (!source_.draw(job)) continue;
            if ((trusts_quick_prices_ || tries % 8 != 0) &&
                routes_.quick_price(source_.move()) > allowed)
                continue;
            if (const std::optional<double> change = try_drawn(allowed)) {
                total += *change;
                break;
            }
        }
    }
    return total;
}

Routes Chain::kick(std::int64_t moves, double heat) {
    PricedRoutes held = routes_;
    while (moves-- > 0) {
        const std::optional<double> rise =
            source_.draw_kick() ? try_drawn(std::numeric_limits<double>::max()) : std::nullopt;
        if (!rise) continue;
        const double change = *rise + descend(moves);
        if (change <= heat * around_.typical_price * exponential_step(random_.bits())) {
            held = routes_;
        } else {
            routes_ = held;
        }
    }
    return held.routes();
}

}  // namespace gridmend

#include "planning/unseen/rehearsals.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>

#include "common/real_tally.hpp"
#include "planning/price.hpp"

namespace gridmend {

void for_each_future(const Situation& now, const StreamKey& key, int futures, Executor& executor,
                     const std::function<void(std::size_t future, Rehearsal&)>& visit) {
    Pool<Rehearsal> rehearsals;
    const auto add = [&](std::size_t future, std::span<std::int64_t> /*tally*/) {
        const auto rehearsal = rehearsals.borrow(now);
        rehearsal->draw(key, future);
        visit(future, *rehearsal);
    };
    executor.sum({1UL * futures, 0, add});
}

/// A rehearsal of a few jobs costs what a rollout of the kernel does on some hundreds.
std::int64_t rehearsals_for(const Situation& now, std::int64_t budget) {
    const std::int64_t jobs = now.graph.jobs();
    return rollouts_for(now.graph, budget) * 8 /
           (8 + jobs + (now.graph.needs().empty() ? 0 : jobs * now.graph.vertices() / 32));
}

SearchTrials::SearchTrials(const Situation& now, Executor& executor, int series)
    : now_(now), executor_(executor), next_future_(static_cast<std::uint64_t>(series) << 48) {}

Trials::Comparison SearchTrials::compare(const Script& script, std::span<const Script> others,
                                         std::int64_t futures) {
    constexpr std::int64_t per_chunk = 8;
    // The tally has the cost, and then each other's saving and its square.
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
        const auto rehearsal = rehearsals_.borrow(now_);
        const std::int64_t first = static_cast<std::int64_t>(chunk) * per_chunk;
        for (std::int64_t future = first; future < std::min(futures, first + per_chunk); ++future) {
            rehearsal->draw(now_.streams, next_future_ + future);
            rehearsal->play(script);
            const double cost = rehearsal->cost();
            add_real(tally, 0, cost);
            for (std::size_t i = 0; i < others.size(); ++i) {
                rehearsal->play(others[i]);
                const double saving = cost - rehearsal->cost();
                add_real(tally, 1 + 2 * i, saving);
                add_real(tally, 2 + 2 * i, std::min(saving * saving, 1e9));
            }
        }
    };
    const Tally tally =
        executor_.sum({static_cast<std::size_t>((futures + per_chunk - 1) / per_chunk),
                       words_per_real * (1 + 2 * others.size()), add});
    next_future_ += futures;
    used_ += futures * (std::ssize(others) + 1);
    const auto count = static_cast<double>(futures);
    Trials::Comparison trial{real_at(tally, 0) / count};
    for (std::size_t i = 0; i < others.size(); ++i) {
        const double mean = real_at(tally, 1 + 2 * i) / count;
        const double variance = real_at(tally, 2 + 2 * i) / count - mean * mean;
        trial.savings.push_back({mean, std::sqrt(std::max(variance, 0.0) / (count - 1))});
    }
    return trial;
}

}  // namespace gridmend

#include "planning/routing/dark_time.hpp"

#include <bit>

namespace gridmend {

DarkTime::DarkTime(const Forest& forest, const Window& window, Risk risk,
                   std::span<const double> done)
    : window_(window),
      risk_(std::move(risk)),
      places_(done.size() + 1),
      rank_(done.size()),
      weights_(done.size()),
      trial_powers_(places_.size(), -1),
      marks_(done.size() / 64 + 1) {
    std::vector<int> sizes(done.size(), 1);
    std::for_each(forest.top_down.rbegin(), forest.top_down.rend(), [&](int job) {
        if (forest.parent[job] >= 0) sizes[forest.parent[job]] += sizes[job];
    });
    places_.front().power = -1;
    for (const int job : forest.top_down) {
        const int above = forest.parent[job] < 0 ? 0 : rank_[forest.parent[job]];
        Place& parent = places_[above];
        rank_[job] = above + std::exchange(parent.size, parent.size + sizes[job]);
        const bool waits = parent.power > done[job];
        const Place& place =
            places_[rank_[job]] = {done[job], waits ? parent.power : done[job], forest.demand[job],
                                   job,       waits ? parent.last : job,        above};
        weights_[place.last] += place.demand * window.slope(place.power);
        if (!risk_.jobs.empty()) weights_[job] += risk_.slope(job, done[job]);
    }
}

inline void DarkTime::update(int rank, double& change) {
    Place& place = places_[rank];
    const Place& parent = places_[place.parent];
    const double power = std::max(place.done, parent.power);
    const int last = parent.power > place.done ? parent.last : place.job;
    if (power == place.power && last == place.last) return;
    old_powers_.push_back({rank, place.power, place.last});
    change += place.demand * (window_.cost(power) - window_.cost(place.power));
    place.power = power;
    place.last = last;
    for (int child = rank + 1; child < rank + place.size; child += places_[child].size) mark(child);
}

double DarkTime::change_of_risk() const {
    double change = 0;
    for (const auto& [rank, day] : old_days_)
        change +=
            risk_.cost(places_[rank].job, places_[rank].done) - risk_.cost(places_[rank].job, day);
    return change;
}

/// It has no branch to mispredict, so it is the quicker way where a good part of the jobs move.
double DarkTime::change_by_sweep() {
    double change = 0;
    const auto sweep = [&](auto cost) {
        for (int rank = 1; rank < places_.size(); ++rank) {
            const Place& place = places_[rank];
            const double power = trial_powers_[rank] =
                std::max(place.done, trial_powers_[place.parent]);
            change += place.demand * (cost(power) - cost(place.power));
        }
    };
    window_.is_whole() ? sweep(std::identity())
                       : sweep([&](double day) { return window_.cost(day); });
    return change;
}

/// Children rank after their parents, so one pass over the marks meets each place once.
std::optional<double> DarkTime::change(double allowed) {
    constexpr std::size_t swept_per_marked = 16;  // In the same time.
    double change = risk_.jobs.empty() ? 0 : change_of_risk();
    if (places_.size() < swept_per_marked * old_days_.size() &&
        change + change_by_sweep() > allowed)
        return std::nullopt;
    for (const auto& [rank, day] : old_days_) mark(rank);
    for (int word = 0; word < marks_.size(); ++word) {
        while (marks_[word] != 0) {
            const int rank = 64 * word + std::countr_zero(marks_[word]);
            marks_[word] &= marks_[word] - 1;
            update(rank, change);
        }
    }
    return change <= allowed ? std::optional(change) : std::nullopt;
}

void DarkTime::undo() {
    for (const auto& [rank, day] : old_days_) places_[rank].done = day;
    for (const auto& [rank, power, last] : old_powers_) {
        places_[rank].power = power;
        places_[rank].last = last;
    }
    old_days_.clear();
    old_powers_.clear();
}

}  // namespace gridmend

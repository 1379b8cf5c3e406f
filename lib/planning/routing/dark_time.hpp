#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "planning/routing/risk.hpp"
#include "service/connectivity.hpp"

namespace gridmend {

/// What a day without power counts for. Between two days it counts in full, and otherwise a little.
struct Window {
    double opens = 0;
    double closes = std::numeric_limits<double>::infinity();

    static constexpr double outside = 0.02;

    bool is_whole() const { return opens == 0 && std::isinf(closes); }

    /// Of being dark until `day`, but for a constant.
    double cost(double day) const {
        return (1 - outside) * std::clamp(day, opens, closes) + outside * day;
    }
    double slope(double day) const { return day >= opens && day <= closes ? 1 : outside; }
};

/// Demand times days without power on a forest, kept up as a few days of repair change. A change
/// costs only the places whose power it moves.
///
/// A job's *weight* is the demand that waits for it last. Dark time is the sum of weights times
/// days of repair, and with those weights held, that sum is a lower bound after any change.
class DarkTime {
  public:
    /// `done` is per job.
    DarkTime(const Forest& forest, const Window& window, Risk risk, std::span<const double> done);

    double done(int job) const { return places_[rank_[job]].done; }
    double weight(int job) const { return weights_[job]; }

    // A trial: `set` some days, perhaps ask for the `change`, and then `keep` or `undo` them.
    void set(int job, double day) {
        const int rank = rank_[job];
        old_days_.emplace_back(rank, std::exchange(places_[rank].done, day));
    }

    /// Nothing if it is above `allowed`.
    std::optional<double> change(double allowed);

    /// Calls `reweighed(job)` for each job whose weight changes.
    template <class Reweighed>
    void keep(Reweighed reweighed) {
        for (const auto& [rank, power, last] : old_powers_) {
            const Place& place = places_[rank];
            const double before = window_.slope(power), after = window_.slope(place.power);
            if (last == place.last && before == after) continue;
            weights_[last] -= place.demand * before;
            weights_[place.last] += place.demand * after;
            reweighed(last);
            reweighed(place.last);
        }
        for (const auto& [rank, day] : risk_.jobs.empty() ? std::span<OldDay>() : old_days_) {
            const int job = places_[rank].job;
            weights_[job] += risk_.slope(job, places_[rank].done) - risk_.slope(job, day);
            reweighed(job);
        }
        old_days_.clear();
        old_powers_.clear();
    }

    void undo();

  private:
    /// A job and the demand just behind it. They are ranked depth first, after one for the supply.
    struct Place {
        double done = 0;
        double power = 0;
        double demand = 0;
        int job = 0;
        int last = 0;  ///< The job whose repair gives it power.
        int parent = 0;
        int size = 1;  ///< Of its subtree.
    };

    using OldDay = std::pair<int, double>;

    struct OldPower {
        int rank;
        double power;
        int last;
    };

    void mark(int rank) { marks_[rank >> 6] |= std::uint64_t{1} << (rank & 63); }
    double change_of_risk() const;
    double change_by_sweep();
    void update(int rank, double& change);

    Window window_;
    Risk risk_;
    std::vector<Place> places_;
    std::vector<int> rank_;             ///< Per job.
    std::vector<double> weights_;       ///< Per job.
    std::vector<double> trial_powers_;  ///< By rank.
    std::vector<std::uint64_t> marks_;
    std::vector<OldDay> old_days_;
    std::vector<OldPower> old_powers_;
};

}  // namespace gridmend

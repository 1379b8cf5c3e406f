#include "advice/replanning.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace gridmend {

namespace {

// Fitted to closed loops; see docs/restoration.md.
constexpr float shared_part = 0.5;
constexpr float gain_per_doubling = 0.017;  ///< Of the wait for a crew, as a team of two doubles.
constexpr float reordering = 0.095;         ///< The deviation of that wait, over its mean.
constexpr float largest_fitted_team = 16;

/// Evenly spaced quantiles of a normal draw, one for each lane, with a deviation of 1.
constexpr std::array<float, lanes> normal_steps = {-1.938, -1.371, -1.051, -0.808, -0.603, -0.419,
                                                   -0.247, -0.082, 0.082,  0.247,  0.419,  0.603,
                                                   0.808,  1.051,  1.371,  1.938};

}  // namespace

Replanning::Replanning(const Situation& now, const Routes& routes, Of times)
    : crews_(static_cast<int>(routes.size())), deviation_(times == Of::places ? reordering : 0) {
    if (now.is_certain()) return;
    const Field& field = now.field.value();
    const std::vector<Visit> visits = timetable(field, routes, now.graph.mean_days());
    std::map<std::pair<Trades, int>, std::vector<int>> teams;
    for (int crew = 0; crew < crews_; ++crew) {
        if (!routes[crew].empty())
            teams[{field.crews[crew].trades, field.crews[crew].region}].push_back(crew);
    }
    for (const auto& [traits, crews] : teams) {
        if (crews.size() < 2) continue;
        const auto team = static_cast<int>(teams_.size());
        const auto size = static_cast<float>(crews.size());
        teams_.push_back(
            {size, gain_per_doubling * std::log2(std::min(size, largest_fitted_team) / 2)});
        for (const int crew : crews) {
            const auto slowness = static_cast<float>(field.crews[crew].slowness);
            for (const int job : routes[crew]) {
                const auto mean = static_cast<float>(now.graph.mean_days()[job]);
                const float busy = static_cast<float>(visits[job].trip) + slowness * mean;
                for (const bool is_end : {false, true})
                    events_.push_back({is_end, job, crew, team, mean, slowness, busy});
            }
        }
    }
    std::ranges::stable_sort(events_, {}, [&](const Event& event) {
        return event.is_end ? visits[event.job].end : visits[event.job].begin + 1e-9;
    });
}

void Replanning::share_delays(std::span<Row> work) const {
    // Days on duty, all summed from the start.
    std::vector<Row> spread(teams_.size());  // Each crew's part of its team's delays.
    std::vector<Row> relieved(crews_);       // What was taken off a crew.
    std::vector<Row> applied(crews_);        // The difference, as far as its jobs show it.
    std::vector<Row> delay(crews_);          // Of a crew's last job alone.
    for (const auto& [is_end, job, crew, team, mean, slowness, busy] : events_) {
        const auto [size, gain] = teams_[team];
        for (int lane = 0; lane < lanes && is_end; ++lane) {
            const float stretch = deviation_ * normal_steps[lane] - gain;
            relieved[crew][lane] += delay[crew][lane] - stretch * busy;
            spread[team][lane] += delay[crew][lane] / size;
        }
        for (int lane = 0; lane < lanes && !is_end; ++lane) {
            delay[crew][lane] = shared_part * slowness * (work[job][lane] - mean);
            const float due = spread[team][lane] - relieved[crew][lane];
            work[job][lane] += (due - applied[crew][lane]) / slowness;
            applied[crew][lane] = due;
        }
    }
}

}  // namespace gridmend

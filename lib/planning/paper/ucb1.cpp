#include "planning/paper/ucb1.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <queue>

namespace gridmend {

namespace {

double exploration(std::int64_t pulls) { return std::sqrt(2 * std::log(pulls)); }

struct Arm {
    double rewards = 0;
    int pulls = 0;

    double mean() const { return rewards / pulls; }

    /// The same as mean() + explore / sqrt(pulls) >= level, without a division or a root.
    bool reaches(double level, double explore) const {
        const double short_by = level * pulls - rewards;
        return short_by <= 0 || explore * explore * pulls >= short_by * short_by;
    }
};

/// The statistics of all arms. A copy is a state to go back to.
class Bandit {
  public:
    /// Pulls every arm once.
    explicit Bandit(ArmSamples& samples) : samples_(&samples) {
        std::vector<int> all(samples.groups.size());
        std::iota(all.begin(), all.end(), 0);
        samples.deepen(all);
        double best = std::numeric_limits<double>::infinity();
        for (const auto& group : samples.groups) {
            const auto [low, high] = std::ranges::minmax(std::span(group.costs).first(group.arms));
            best = std::min<double>(best, low);
            worst_ = std::max<double>(worst_, high);
        }
        per_cost_ = worst_ > best ? 1 / (worst_ - best) : 1;
        for (const auto& group : samples.groups) {
            for (int i = 0; i < group.arms; ++i) arms_.push_back({reward(group.costs[i]), 1});
        }
        pulls_ = std::ssize(arms_);
    }

    const std::vector<Arm>& arms() const { return arms_; }
    std::int64_t pulls() const { return pulls_; }

    void pull(int number) {
        const int size = samples_->groups.front().arms, group = number / size;
        const ArmSamples::Group& samples = samples_->groups[group];
        Arm& arm = arms_[number];
        if (arm.pulls == samples.depth()) samples_->deepen({&group, 1});
        take(arm, samples, number % size);
        ++pulls_;
    }

    /// Pulls until every index is below `level`. Gives up, with false, past the budget.
    bool pull_down_to(double level, std::int64_t budget) {
        for (std::vector<int> exhausted;; exhausted.clear()) {
            const std::int64_t before = pulls_;
            Arm* arms = arms_.data();
            for (int group = 0; group < samples_->groups.size(); ++group) {
                const ArmSamples::Group& samples = samples_->groups[group];
                if (!pull_group(samples, arms, level)) exhausted.push_back(group);
                if (pulls_ > budget) return false;
                arms += samples.arms;
            }
            if (!exhausted.empty()) {
                samples_->deepen(exhausted);
            } else if (pulls_ == before) {
                return true;
            }
        }
    }

  private:
    double reward(float cost) const { return std::clamp((worst_ - cost) * per_cost_, 0.0, 1.0); }

    void take(Arm& arm, const ArmSamples::Group& samples, int place) const {
        const auto sample = static_cast<std::size_t>(arm.pulls++);
        arm.rewards += reward(samples.costs[sample * samples.arms + place]);
    }

    /// False if an arm at the level has used up its samples.
    bool pull_group(const ArmSamples::Group& samples, Arm* arms, double level) {
        const double explore = exploration(pulls_);
        const int depth = samples.depth();
        bool enough = true;
        std::int64_t added = 0;
        for (int place = 0; place < samples.arms; ++place) {
            Arm& arm = arms[place];
            for (; arm.reaches(level, explore); ++added) {
                if (arm.pulls == depth) {
                    enough = false;
                    break;
                }
                take(arm, samples, place);
            }
        }
        pulls_ += added;
        return enough;
    }

    ArmSamples* samples_;
    double worst_ = -std::numeric_limits<double>::infinity();
    double per_cost_ = 1;
    std::vector<Arm> arms_;
    std::int64_t pulls_ = 0;
};

void bisect_level(Bandit& bandit, std::int64_t budget) {
    double low = 0, high = 1 + exploration(budget);
    const std::int64_t few = std::ssize(bandit.arms()) / 4;
    Bandit trial = bandit;
    for (int step = 0; step < 12 && budget - bandit.pulls() > few; ++step) {
        const double level = (low + high) / 2;
        if (trial.pull_down_to(level, budget)) {
            bandit = trial;
            high = level;
        } else {
            trial = bandit;
            low = level;
        }
    }
}

/// Arms with equal pulls share their bonus, so only the best of each such heap can be next.
void pull_one_by_one(Bandit& bandit, std::int64_t budget) {
    std::map<int, std::priority_queue<std::pair<double, int>>> heaps;
    const auto file = [&](int arm) {
        heaps[bandit.arms()[arm].pulls].emplace(bandit.arms()[arm].mean(), -arm);
    };
    for (int arm = 0; arm < bandit.arms().size(); ++arm) file(arm);
    while (bandit.pulls() < budget) {
        const double explore = exploration(bandit.pulls());
        const auto best = std::ranges::max_element(heaps, {}, [&](const auto& heap) {
            const auto [mean, minus_arm] = heap.second.top();
            return std::pair(mean + explore / std::sqrt(heap.first), minus_arm);
        });
        const int arm = -best->second.top().second;
        best->second.pop();
        if (best->second.empty()) heaps.erase(best);
        bandit.pull(arm);
        file(arm);
    }
}

}  // namespace

std::vector<int> ucb1_pulls(ArmSamples& samples, std::int64_t budget) {
    Bandit bandit(samples);
    bisect_level(bandit, budget);
    pull_one_by_one(bandit, budget);
    std::vector<int> pulls;
    pulls.reserve(bandit.arms().size());
    for (const Arm& arm : bandit.arms()) pulls.push_back(arm.pulls);
    return pulls;
}

}  // namespace gridmend

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "crews/dispatch.hpp"
#include "planning/rules/rules.hpp"

namespace gridmend {
namespace {

/// The jobs with nothing between them and the supply that has not been handed out.
class PatrolFront {
  public:
    explicit PatrolFront(const Forest& forest)
        : forest_(forest),
          behind_(forest.downstream_demand()),
          children_(behind_.size()),
          is_taken_(behind_.size()) {
        for (const int job : forest.top_down) {
            if (forest.parent[job] >= 0)
                children_[forest.parent[job]].push_back(job);
            else
                front_.emplace(-behind_[job], job);
        }
    }

    /// Whether it is in the front and, unless nothing else is, has demand behind it.
    bool is_due(int job) const {
        return front_.contains({-behind_[job], job}) &&
               (behind_[job] > 0 || front_.begin()->first == 0);
    }

    void take(int job) {
        is_taken_[job] = 1;
        front_.erase({-behind_[job], job});
        for (const int child : children_[job]) {
            if (is_taken_[child] == 0) front_.emplace(-behind_[child], child);
        }
    }

    /// The child of `job` with the most demand behind it among those that pass the `test`, or -1.
    template <class Test>
    int onwards(int job, Test test) const {
        int best = -1;
        for (const int child : children_[job]) {
            if (is_due(child) && test(child) && (best < 0 || behind_[child] > behind_[best]))
                best = child;
        }
        return best;
    }

    /// The same of the whole front or, failing that, the first job that is left.
    template <class Test>
    int anywhere(Test test) const {
        for (const auto& [demand, job] : front_) {
            if (test(job)) return job;
        }
        const auto left = std::ranges::find_if(
            forest_.top_down, [&](int job) { return is_taken_[job] == 0 && test(job); });
        return left != forest_.top_down.end() ? *left : -1;
    }

  private:
    const Forest& forest_;
    std::vector<double> behind_;
    std::vector<std::vector<int>> children_;
    std::vector<char> is_taken_;
    std::set<std::pair<double, int>> front_;
};

}  // namespace

Order patrol_order(const Situation& situation) {
    if (!situation.field) return downstream_order(situation);
    const Field& field = *situation.field;
    PatrolFront front(situation.forest);
    Order order = situation.in_hand;
    for (const int job : order) front.take(job);

    // A crew that has just come free has what it found, or else its way onwards, first on its
    // route.
    std::vector<int> intended(field.crews.size(), -1);
    for (int crew = 0; crew < situation.previous_routes.size(); ++crew) {
        const std::vector<int>& route = situation.previous_routes[crew];
        if (field.crews[crew].job < 0 && !route.empty()) intended[crew] = route.front();
    }
    Dispatcher dispatcher(field);
    dispatcher.follow(situation.graph.mean_days(), [&](int crew, int site, double /*clock*/) {
        const auto may_do = [&](int job) { return field.may_do(crew, job); };
        int job = site < field.jobs.size() ? front.onwards(site, may_do) : intended[crew];
        const bool is_there = job >= 0 && field.jobs[job].place == field.crews[crew].place;
        if (job < 0 || dispatcher.is_taken(job) || !may_do(job) || !(is_there || front.is_due(job)))
            job = front.anywhere(may_do);
        if (job < 0) return job;
        front.take(job);
        return order.emplace_back(job);
    });
    return order;
}

}  // namespace gridmend

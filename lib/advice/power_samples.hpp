#pragma once

#include "advice/futures.hpp"

namespace gridmend {

/// The day on which each place gets power, in the futures of one plan.
class PowerSamples {
  public:
    /// The plan's situation is `for_futures`, and must outlive this. Places are its nodes with
    /// demand.
    PowerSamples(const Question& question, const PlanFutures& plan, Executor& executor);

    bool is_dark(int node) const;  ///< In any future.
    double chance_dark(int node) const;

    /// Places with the same series get power together in every future.
    int series_of(int node) const {
        return levels_.empty() ? series_of_[now_.graph.vertices_of_nodes()[node]] : node;
    }

    /// Per future, the day on which the last of these dark places gets power.
    std::vector<double> days_of(std::span<const int> nodes) const;

    /// For each of `steps` + 1 days from 0 to `last_day`, the demand that has power.
    std::vector<Outlook> served(double last_day, int steps) const;

    /// In place of that, where it `needs_courses`: the levels of each future.
    const std::vector<std::vector<Course::Level>>& levels() const { return levels_; }

  private:
    void take_from_kernel(const PlanFutures& plan, Executor& executor);
    void take_from_courses(const PlanFutures& plan, Executor& executor);

    std::span<const float> series(int number) const {
        return std::span(days_).subspan(std::size_t{1} * number * futures_, futures_);
    }

    const Network& network_;
    const Situation& now_;
    int futures_ = 1;
    std::vector<int> series_of_;  ///< Per vertex with demand.
    std::vector<double> demand_;  ///< Per series.
    std::vector<float> days_;     ///< By series, then by future.
    std::vector<std::vector<Course::Level>> levels_;
};

}  // namespace gridmend

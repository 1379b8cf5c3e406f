#pragma once

#include "advice/question.hpp"
#include "advice/replanning.hpp"
#include "rollout/batch.hpp"

namespace gridmend {

/// One plan, carried out in the futures of `forecast`.
class PlanFutures {
  public:
    /// Crews keep to the plan. `now` and `choice` must outlive this.
    PlanFutures(const Situation& now, const Choice& choice);

    /// The same, but the plan is made again after each repair. Nothing if that changes no time.
    std::optional<PlanFutures> replanned(Replanning::Of times) const;

    const Situation& situation() const { return now_; }

    /// Shows `visit` each batch of so many futures, with the number of its first, and its scores.
    /// `executor` must run in this process.
    void roll_out(const RolloutModel& model, int futures, Executor& executor,
                  const std::function<void(std::size_t, const Batch&, const Row&)>& visit) const;

    /// Per future, the day on which `share` of the demand that is dark has power.
    std::vector<double> days_until(double share, Executor& executor) const;

  private:
    const Situation& now_;
    const Choice& choice_;
    std::optional<Replanning> replanning_;
};

/// The share of all demand that is served once `share` of what is dark in `graph` is.
double share_of_all(const DamageGraph& graph, double share);

/// `question`'s situation with demand that is not weighted, and a trace of it at each node of
/// `also`.
Situation unweighted(const Question& question, std::span<const int> also = {});

/// Of at least one value.
Outlook outlook_of(std::vector<double> values);

/// The share of `days` that are no later than `day`.
double chance_by(const std::vector<double>& days, double day);

}  // namespace gridmend

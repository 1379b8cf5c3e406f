#pragma once

#include "advice/question.hpp"
#include "advice/replanning.hpp"
#include "rollout/batch.hpp"

namespace gridmend {

class Ranking;

/// One plan, carried out in the futures of `forecast`.
class PlanFutures {
  public:
    /// Crews keep to the plan. `now` and `choice` must outlive this.
    PlanFutures(const Situation& now, const Choice& choice);

    /// The same, but the plan is made again after each repair. Nothing if that changes no time.
    std::optional<PlanFutures> replanned(Replanning::Of times) const;

    const Situation& situation() const { return now_; }

    /// Shows `visit` each batch of so many futures, with the number of its first, and its scores.
    /// `executor` must run in this process, and the damage must be known.
    void roll_out(const RolloutModel& model, int futures, Executor& executor,
                  const std::function<void(std::size_t, const Batch&, const Row&)>& visit) const;

    /// The courses of so many futures. The situation is `for_futures` of a question on `network`.
    void follow_courses(const Network& network, int futures, Executor& executor,
                        const std::function<void(std::size_t, Course)>& visit) const;

    /// Per future, the day on which `share` of the demand that is dark has power.
    std::vector<double> days_until(double share, Executor& executor) const;

  private:
    const Score<Row>& follow(Batch& batch, std::size_t first,
                             const std::optional<RouteProgram>& routes) const;
    std::optional<RouteProgram> routes() const;
    void rehearse(
        int futures, Executor& executor,
        const std::function<void(std::size_t, const std::vector<double>& done)>& visit) const;

    const Situation& now_;
    const Choice& choice_;
    std::optional<Replanning> replanning_;
    std::shared_ptr<const Ranking> ranking_;  ///< In place of that, where damage is hidden.
};

/// The share of all demand that is served once `share` of what is dark in `graph` is.
double share_of_all(const DamageGraph& graph, double share);

/// Whether weights are part of what is served: they decide what a flow sheds, and what layers add
/// up to.
inline bool weights_matter(const Question& question) {
    return question.strategy.flow != Flow::connectivity || question.network->layers().size() > 1;
}

/// Whether its futures are followed as courses, and not by the kernel's slots.
inline bool needs_courses(const Question& question) {
    return weights_matter(question) || question.strategy.knowledge.hidden;
}

/// `question`'s situation. Unless `weights_matter`, its demand is not weighted, and has a trace at
/// each node of `also`. If the damage is known, its graph knows its nodes.
Situation unweighted(const Question& question, std::span<const int> also = {});

/// That or, where crews pick suspects by the weights as they go, the situation as it is.
inline Situation for_futures(const Question& question, std::span<const int> also = {}) {
    return question.strategy.knowledge.hidden ? question.situation() : unweighted(question, also);
}

/// The share of `days` that are no later than `day`.
double chance_by(const std::vector<double>& days, double day);

}  // namespace gridmend

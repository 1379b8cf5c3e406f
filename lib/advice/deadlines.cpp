#include "advice/deadlines.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "advice/power_samples.hpp"

namespace gridmend {

namespace {

constexpr double largest_boost = 64, least_boost = 1.0 / 256;
constexpr int halvings = 6;

/// What is asked of one deadline, and the range in which its boost is sought.
struct Aim {
    Prospect least;
    double too_little = least_boost;
    double enough = largest_boost;

    Aim(const Prospect& best, double confidence) {
        constexpr double noise = 0.02, hopeless = 0.05;
        least = {best.chance >= confidence ? confidence : best.chance - noise,
                 best.chance < hopeless ? best.day * (1 + noise)
                                        : std::numeric_limits<double>::infinity()};
    }

    bool is_met_by(const Prospect& prospect) const {
        return prospect.chance >= least.chance && prospect.day <= least.day;
    }
};

class BoostSearch {
  public:
    BoostSearch(const Question& question, std::vector<Deadline>& deadlines, double confidence,
                Executor& executor)
        : question_(question),
          now_(question.situation()),
          executor_(executor),
          best_deadlines_(deadlines),
          tried_(deadlines) {
        for (Deadline& deadline : tried_) deadline.boost = largest_boost;
        Answer keenest = answer_with_boosts(question.briefly(), tried_, executor);
        for (const Prospect& best : prospects(question, keenest, tried_, executor))
            aims_.emplace_back(best, confidence);
        consider(std::move(keenest));
    }

    Answer run() {
        for (int round = 0; round < halvings; ++round) {
            for (int i = 0; i < aims_.size(); ++i)
                tried_[i].boost = std::sqrt(aims_[i].too_little * aims_[i].enough);
            const std::vector<bool> met =
                consider(answer_with_boosts(question_.briefly(), tried_, executor_));
            for (int i = 0; i < aims_.size(); ++i)
                (met[i] ? aims_[i].enough : aims_[i].too_little) = tried_[i].boost;
        }
        tried_ = best_deadlines_;
        consider(answer_with_boosts(starting_from(question_, best_), tried_, executor_));
        return best_;
    }

    /// Keeps the plan if it meets every aim at the least cost so far. Returns which it meets.
    std::vector<bool> consider(Answer plan) {
        std::vector<bool> met;
        for (const Prospect& prospect : prospects(question_, plan, tried_, executor_))
            met.push_back(aims_[met.size()].is_met_by(prospect));
        if (std::ranges::count(met, false) > 0) return met;
        const Forecast expected = forecast(now_, plan.choice, executor_);
        const bool by_threshold = now_.objective.kind == Objective::Kind::threshold;
        const std::pair cost(by_threshold ? expected.days_to_threshold.mean : 0,
                             expected.outage.mean);
        if (least_cost_ && cost >= *least_cost_) return met;
        least_cost_ = cost;
        best_ = std::move(plan);
        best_deadlines_ = tried_;
        return met;
    }

  private:
    const Question& question_;
    Situation now_;
    Executor& executor_;
    std::vector<Deadline>& best_deadlines_;
    std::vector<Deadline> tried_;
    std::vector<Aim> aims_;
    std::optional<std::pair<double, double>> least_cost_;
    Answer best_;
};

}  // namespace

Answer answer_with_boosts(const Question& question, const std::vector<Deadline>& deadlines,
                          Executor& executor) {
    if (std::ranges::count(deadlines, 0, &Deadline::boost) == deadlines.size())
        return answer(question, executor);
    const double dark =
        std::max(DamageGraph(*question.network, question.scenario.mean_days, question.strategy.flow)
                     .dark_demand(),
                 1e-9);
    std::vector<Node> nodes = question.network->nodes();
    const double trace = 1e-6 * std::ranges::max(nodes, {}, &Node::demand).demand;
    for (const Deadline& deadline : deadlines) {
        Node& node = nodes[deadline.node];
        const double weighted = node.demand * node.weight + deadline.boost * dark;
        // More demand would change a flow.
        node.demand = question.strategy.flow == Flow::connectivity
                          ? weighted
                          : std::max({node.demand, trace, 1e-9});
        node.weight = node.demand > 0 ? weighted / node.demand : 1;
    }
    const Network network = question.network->with_nodes(std::move(nodes));
    Question boosted = question;
    boosted.network = &network;
    // A boost would be lost on the other objectives: it would only change who makes up the
    // threshold.
    boosted.strategy.objective.kind = Objective::Kind::outage;
    Answer result = answer(boosted, executor);
    result.optimum.reset();
    return result;
}

Answer meet_deadlines(const Question& question, std::vector<Deadline>& deadlines, double confidence,
                      Executor& executor) {
    Answer plain = answer(question, executor);
    const std::vector<Prospect> unaided = prospects(question, plain, deadlines, executor);
    if (std::ranges::all_of(unaided, [&](const Prospect& one) { return one.chance >= confidence; }))
        return plain;
    BoostSearch search(question, deadlines, confidence, executor);
    Answer best = search.run();
    const std::vector<Prospect> aided = prospects(question, best, deadlines, executor);
    const auto is_no_better = [](const Prospect& with, const Prospect& without) {
        return with.chance <= without.chance && with.day >= without.day;
    };
    if (!std::ranges::equal(aided, unaided, is_no_better)) return best;
    for (Deadline& deadline : deadlines) deadline.boost = 0;
    return plain;
}

std::vector<Prospect> prospects(const Question& question, const Answer& plan,
                                const std::vector<Deadline>& deadlines, Executor& executor) {
    if (deadlines.empty()) return {};
    std::vector<int> nodes(deadlines.size());
    std::ranges::transform(deadlines, nodes.begin(), &Deadline::node);
    const Situation now = for_futures(question, nodes);
    const PowerSamples samples(question, {now, plan.choice}, executor);
    std::vector<Prospect> all;
    for (const Deadline& deadline : deadlines) {
        const std::vector<double> days = samples.days_of({&deadline.node, 1});
        all.push_back({chance_by(days, deadline.day), outlook_of(days).mean});
    }
    return all;
}

}  // namespace gridmend

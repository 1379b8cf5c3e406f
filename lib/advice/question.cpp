#include "advice/question.hpp"
#include "planning/unseen/polish.hpp"

#include <chrono>

namespace gridmend {

namespace {

using Clock = std::chrono::steady_clock;

struct OutOfTime : std::exception {};

/// Abandons a sum at the first chunk after the deadline.
class TimedExecutor final : public Executor {
  public:
    TimedExecutor(Executor& inner, Clock::time_point deadline)
        : inner_(inner), deadline_(deadline) {}

    Tally sum(const ChunkedSum& work) override {
        ChunkedSum timed = work;
        timed.add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
            if (Clock::now() > deadline_) throw OutOfTime();
            work.add(chunk, tally);
        };
        return inner_.sum(timed);
    }

  private:
    Executor& inner_;
    Clock::time_point deadline_;
};

Answer answer_by(const Question& question, const Strategy& strategy, Executor& executor) {
    const Testbed testbed(*question.network, *question.methods, question.seed);
    Simulation simulation(testbed, strategy, question.scenario);
    simulation.start_from(question.last_routes, question.last_order);
    Answer result{simulation.choose(executor), strategy.planner.method};
    if (strategy.knowledge.hidden && find_planner(result.method) != nullptr)
        polish_routes(simulation.situation(), result.choice, executor);
    if (result.method != "exact" || strategy.crews.roster) return result;
    if (question.scenario.laws.empty()) {
        result.optimum = simulation.optimal_value();
    } else if (result.choice.belief.damaged > 0) {
        result.optimum = result.choice.belief.predicted;
    }
    return result;
}

/// The last answer that was ready by the deadline, of ever larger budgets.
std::optional<Answer> answer_in_time(const Question& question, Clock::time_point deadline,
                                     Executor& executor) {
    constexpr double most_bytes = 1e9;
    TimedExecutor timed(executor, deadline);
    Strategy strategy = question.strategy;
    std::optional<Answer> last;
    try {
        do {
            const Clock::time_point start = Clock::now();
            last = answer_by(question, strategy, timed);
            const Clock::time_point end = Clock::now();
            const double room = 0.8 * (deadline - end) / (end - start);
            if (last->choice.samples == 0 || room < 1.5) break;
            strategy.planner.budget = static_cast<std::int64_t>(
                static_cast<double>(strategy.planner.budget) * (room > 40 ? 8 : room));
        } while (question.fills_the_time &&
                 question.methods->memory(strategy, question.scenario.damaged()) < most_bytes);
    } catch (const OutOfTime&) {
        return last;
    }
    return last;
}

}  // namespace

Situation Question::situation() const {
    return ClosedLoop({*network, seed}, scenario, strategy.crews, strategy.objective, strategy.flow,
                      strategy.knowledge)
        .situation();
}

Question Question::briefly() const {
    Question brief = *this;
    // The budget of `rollout` must reach every assignment.
    if (strategy.planner.method != "rollout")
        brief.strategy.planner.budget = strategy.planner.budget / 4 + 1;
    if (seconds) brief.seconds = *seconds / 4;
    return brief;
}

Answer answer(const Question& question, Executor& executor) {
    Strategy strategy = question.strategy;
    if (question.seconds) {
        const std::chrono::microseconds time(static_cast<std::int64_t>(1e6 * *question.seconds));
        if (std::optional<Answer> ready = answer_in_time(question, Clock::now() + time, executor))
            return *ready;
        strategy.planner.method =
            strategy.crews.roster && !strategy.knowledge.hidden ? "nearby" : "index";
    }
    return answer_by(question, strategy, executor);
}

Question starting_from(Question question, const Answer& earlier) {
    const DamageGraph graph = question.situation().graph;
    question.last_routes.clear();
    for (const std::vector<int>& route : earlier.choice.routes)
        question.last_routes.push_back(graph.components_of(route));
    if (!question.strategy.crews.roster)
        question.last_order = graph.components_of(earlier.choice.order);
    return question;
}

Forecast forecast(const Situation& now, const Choice& choice, Executor& executor) {
    return now.field ? forecast(now, choice.routes, executor)
                     : forecast(now, choice.order, executor);
}

}  // namespace gridmend

#include "gridmend/plan_in_time.hpp"

namespace gridmend {

namespace {

using Clock = std::chrono::steady_clock;

struct OutOfTime : std::exception {};

/// Abandons a sum at the first chunk after the deadline.
class TimedExecutor final : public Executor {
  public:
    TimedExecutor(Executor& inner, Deadline deadline) : inner_(inner), deadline_(deadline) {}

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
    Deadline deadline_;
};

}  // namespace

std::optional<Choice> plan_in_time(const Begin& begin, Strategy strategy, Executor& executor,
                                   Deadline deadline,
                                   const std::function<bool(const Strategy&)>& may_grow) {
    TimedExecutor timed(executor, deadline);
    std::optional<Choice> choice;
    try {
        do {
            const Clock::time_point start = Clock::now();
            choice = begin(strategy)->choose(timed);
            const Clock::time_point end = Clock::now();
            const double room = 0.8 * (deadline - end) / (end - start);
            if (choice->samples == 0 || room < 1.5) break;
            const double budget =
                static_cast<double>(strategy.planner.budget) * (room > 40 ? 8 : room);
            strategy.planner.budget = static_cast<std::int64_t>(budget);
        } while (may_grow(strategy));
    } catch (const OutOfTime&) {
        return choice;
    }
    return choice;
}

}  // namespace gridmend

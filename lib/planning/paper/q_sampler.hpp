#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/pool.hpp"
#include "planning/planner.hpp"
#include "rollout/batch.hpp"

namespace gridmend {

/// Samples `first` to `first + count - 1` of each assignment in a block.
struct SampleRange {
    std::size_t block = 0;
    std::int64_t first = 0;
    std::int64_t count = 1;
};

/// The paper's Algorithm 2, SimQ: follow an assignment until a repair ends, then the base order.
///
/// Samples are *costs*, lower being better: days to the threshold, outage per unit of demand, or
/// minus the benefit per unit of demand. Sample j of an assignment depends on their numbers alone.
///
/// With shared futures, sample j of every assignment in a block meets the same future, and is
/// reported as its difference from a *reference* on that future. Where crews may move, such a
/// sample depends on the assignment only through which job ends first, and when:
///
///     Q(a) = (c + sum of r_m V(s - m)) / (sum of r_m),  m in a,
///
/// so one rollout of each successor s - m serves the whole block. That needs work with no memory
/// and crews with no places; otherwise every sample is a rollout of its own.
class QSampler {
  public:
    /// Its arguments must outlive it.
    QSampler(const Situation& now, const PlanningContext& context);

    /// The jobs that picks stand for: all but those that crews may not leave.
    const std::vector<int>& options() const { return options_; }
    int free_crews() const { return now_.crews - static_cast<int>(locked_.size()); }
    int block_size() const { return shared_ ? context_.settings.block : lanes; }

    /// Writes the sum of each assignment's samples. Returns the sum of their futures' references,
    /// which is 0 for independent futures. Threads may call it at the same time.
    double sample(const SampleRange& range, std::span<const int> picks, std::span<double> sums);

    /// No sample is farther from 0.
    double bound() const;

    /// The objective's metric for a cost, with what has accrued.
    double metric(double cost) const;

    /// The base order, with the jobs of an assignment in front.
    Order order(std::span<const int> picks) const;

  private:
    /// What follows a first completion, or day 0 where crews may not move.
    using Outcome = Score<float>;

    /// A job's rate of completion, and that times the amount of its outcome.
    struct Term {
        double rate = 0;
        double amount = 0;
    };

    /// One value for each of a few futures, in a vector that every processor has.
    static constexpr int few = 4;
    using Few = float __attribute__((vector_size(few * sizeof(float))));

    /// A job's rate times the cost of its outcome, if it ends first after t days, is
    /// (fixed + per_day t) / (days + t).
    struct Ratio {
        Few fixed, per_day, days;
    };

    struct Workspace {
        explicit Workspace(const RolloutModel& model);

        Batch batch;
        Order base;
        std::vector<Outcome> outcomes;  ///< Per job.
        std::vector<Term> terms;        ///< Per job.
        std::vector<Ratio> ratios;      ///< Per job.
        std::vector<double> rates;      ///< Per assignment, the sum over its jobs.
        std::vector<Lanes<int>> orders;
        std::vector<char> in_front;
    };

    /// Otherwise each crew finishes its job of the assignment, as rostered crews do in a rollout.
    bool ends_at_first_repair() const { return now_.preempt && !now_.field; }

    double served_so_far() const;
    double cost(const Outcome& outcome, double first_days) const;
    void set_base(std::uint64_t future, Order& base) const;

    void roll_out_successors(std::uint64_t future, Workspace& space) const;
    double sample_sums(const SampleRange& range, std::span<const int> picks, std::span<double> sums,
                       Workspace& space) const;
    double sample_ratios(const SampleRange& range, std::span<const int> picks,
                         std::span<double> sums, Workspace& space) const;

    double set_lane(int lane, std::uint64_t future, std::span<const int> picks,
                    Workspace& space) const;
    double sample_directly(std::size_t block, std::int64_t sample, std::span<const int> picks,
                           std::span<double> sums, Workspace& space) const;

    const Situation& now_;
    const PlanningContext& context_;
    bool shared_;
    std::vector<int> locked_;
    std::vector<int> options_;
    std::vector<double> rate_;
    double cost_per_day_;
    RolloutModel model_;
    Pool<Workspace> workspaces_;
};

/// The number of the future that a block, or an assignment on its own, meets in one sample.
inline std::uint64_t future_number(std::uint64_t owner, std::int64_t sample) {
    return (owner << 30) + sample;
}

}  // namespace gridmend

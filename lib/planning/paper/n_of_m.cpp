#include "planning/paper/n_of_m.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

namespace gridmend {

namespace {

/// A block's reference is the mean of its assignments.
class OneAtATime final : public Simulator {
  public:
    OneAtATime(const NOfM& problem, const StreamKey& streams)
        : problem_(problem), streams_(streams.with(Purpose::future_work)) {}

    int options() const override { return problem_.options; }
    int picks() const override { return problem_.picks; }
    int block_size() const override { return problem_.block; }
    double bound() const override { return 2 * problem_.bound; }

    double sample(const SampleRange& range, std::span<const int> all_picks,
                  std::span<double> sums) override {
        double reference = 0;
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = 0;
            for (std::int64_t j = range.first; j < range.first + range.count; ++j)
                sums[i] +=
                    cost(all_picks.subspan(i * picks(), picks()), future_number(range.block, j));
            reference += sums[i] / static_cast<double>(sums.size());
        }
        if (problem_.block == 1) return 0;
        for (double& sum : sums) sum -= reference;
        return reference;
    }

  private:
    double cost(std::span<const int> chosen, std::uint64_t future) const {
        RandomStream stream(streams_, future);
        const double value = problem_.cost(chosen, stream);
        if (std::abs(value) <= problem_.bound) return value;
        throw std::invalid_argument(fmt::format(
            "a cost of {} is not within the problem's bound of {}", value, problem_.bound));
    }

    const NOfM& problem_;
    StreamKey streams_;
};

}  // namespace

Selection select_picks(const NOfM& problem, const Sampling& sampling, Executor& executor) {
    if (!(problem.bound > 0 && std::isfinite(problem.bound)))
        throw std::invalid_argument("the problem's bound must be finite and above 0");
    OneAtATime simulator(problem, sampling.streams);
    return select_picks(simulator, sampling, executor);
}

}  // namespace gridmend

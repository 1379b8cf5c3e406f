#include "planning/paper/parallel_rollout.hpp"

#include <algorithm>

#include "planning/paper/q_sampler.hpp"
#include "planning/unseen/search_sampler.hpp"

namespace gridmend {

namespace {

std::unique_ptr<RepairSampler> make_sampler(const Situation& now, const PlanningContext& context) {
    if (now.doubt) return std::make_unique<SearchSampler>(now, context);
    return std::make_unique<QSampler>(now, context);
}

}  // namespace

ParallelRollout::ParallelRollout(const Situation& now, const PlanningContext& context,
                                 std::int64_t trial_samples)
    : trial_samples_(trial_samples) {
    samplers_.push_back(make_sampler(now, context));
    for (const auto& [order, drawn] : context.other_bases) {
        contexts_.push_back({context.settings, order, drawn, context.executor, context.accrued});
        samplers_.push_back(make_sampler(now, contexts_.back()));
    }
}

double ParallelRollout::sample(const SampleRange& range, std::span<const int> picks,
                               std::span<double> sums) {
    if (samplers_.size() == 1) return samplers_.front()->sample(range, picks, sums);
    const SampleRange trial{range.block, 0, trial_samples_};
    Bases bases;
    if (range.first == 0 && range.count == trial.count)
        return sample_bases(trial, picks, sums, bases, true);

    std::unique_lock lock(mutex_);
    bases = chosen_[range.block];
    lock.unlock();
    if (bases.empty()) {
        sample_bases(trial, picks, sums, bases, true);
        lock.lock();
        chosen_[range.block] = bases;
        lock.unlock();
    }
    return sample_bases(range, picks, sums, bases, false);
}

double ParallelRollout::sample_bases(const SampleRange& range, std::span<const int> picks,
                                     std::span<double> sums, Bases& bases, bool choose) {
    const double reference = samplers_.front()->sample(range, picks, sums);
    bases.resize(sums.size());
    std::vector<double> others(sums.size()), shifts(samplers_.size());
    for (int base = 1; base < samplers_.size(); ++base) {
        if (!choose && std::ranges::count(bases, base) == 0) continue;
        shifts[base] = samplers_[base]->sample(range, picks, others) - reference;
        for (std::size_t i = 0; i < sums.size(); ++i) {
            const double sum = others[i] + shifts[base];
            if (choose && sum < sums[i]) bases[i] = static_cast<std::uint16_t>(base);
            if (bases[i] == base) sums[i] = sum;
        }
    }
    // The luck of one base against another is common to the block, and would drown the picks.
    double shift = 0;
    for (const int base : bases) shift += shifts[base] / static_cast<double>(bases.size());
    for (double& sum : sums) sum -= shift;
    return reference + shift;
}

}  // namespace gridmend

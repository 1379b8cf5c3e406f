#include "planning/paper/arm_sampler.hpp"

#include <algorithm>
#include <bit>

#include "common/real_tally.hpp"

namespace gridmend {

ArmSampler::ArmSampler(Simulator& simulator, const Assignments& assignments, Executor& executor)
    : simulator_(simulator),
      assignments_(assignments),
      executor_(executor),
      references_(assignments.blocks()) {
    samples_.deepen = [this](std::span<const int> blocks) { deepen(blocks); };
    for (std::size_t block = 0; block < assignments.blocks(); ++block) {
        samples_.groups.push_back({assignments.size_of(block)});
    }
}

/// A block's part of the tally is its references, and then a word with the bits of each cost.
void ArmSampler::deepen(std::span<const int> blocks) {
    const auto more = [&](int block) { return 1 + samples_.groups[block].depth() / 16; };
    std::vector<std::size_t> starts = {0};
    for (const int block : blocks) {
        starts.push_back(starts.back() + words_per_real +
                         static_cast<std::size_t>(more(block)) * assignments_.size_of(block));
    }
    const auto add = [&](std::size_t chunk, std::span<std::int64_t> words) {
        sample(blocks[chunk], more(blocks[chunk]), words.subspan(starts[chunk]));
    };
    const Tally tally = executor_.sum({blocks.size(), starts.back(), add});
    for (std::size_t chunk = 0; chunk < blocks.size(); ++chunk) {
        const auto words =
            std::span(tally).subspan(starts[chunk], starts[chunk + 1] - starts[chunk]);
        references_[blocks[chunk]] += real_at(words, 0);
        const auto bits = words.subspan(words_per_real);
        std::vector<float>& costs = samples_.groups[blocks[chunk]].costs;
        costs.resize(costs.size() + bits.size());
        std::ranges::transform(bits, costs.end() - std::ssize(bits), [](std::int64_t word) {
            return std::bit_cast<float>(static_cast<std::int32_t>(word));
        });
    }
}

void ArmSampler::sample(std::size_t block, int count, std::span<std::int64_t> words) const {
    std::vector<int> scratch;
    std::vector<double> costs(assignments_.size_of(block));
    const std::span<const int> picks = assignments_.picks(block, scratch);
    auto word = words.begin() + words_per_real;
    const int first = samples_.groups[block].depth();
    for (int j = first; j < first + count; ++j) {
        add_real(words, 0, simulator_.sample({block, j, 1}, picks, costs));
        for (const double cost : costs)
            *word++ += std::bit_cast<std::int32_t>(static_cast<float>(cost));
    }
}

double ArmSampler::means(std::size_t block, std::span<const int> pulls,
                         std::span<double> costs) const {
    const ArmSamples::Group& group = samples_.groups[block];
    pulls = pulls.subspan(block * assignments_.block_size());
    for (int arm = 0; arm < group.arms; ++arm) {
        double sum = 0;
        for (std::size_t j = 0; j < pulls[arm]; ++j) sum += group.costs[j * group.arms + arm];
        costs[arm] = sum / pulls[arm];
    }
    return references_[block] / group.depth();
}

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace gridmend {

/// What chunks of sampling add up. It holds integers, so the sum is the same in any order.
using Tally = std::vector<std::int64_t>;

/// Sampling, cut into numbered chunks. What a chunk adds to the tally depends on its number alone.
struct ChunkedSum {
    std::size_t chunks = 0;
    std::size_t width = 0;  ///< Of the tally.

    /// Adds to `tally`, which no other thread is using. Called once for each chunk, from any
    /// thread, and for different chunks at the same time.
    std::function<void(std::size_t chunk, std::span<std::int64_t> tally)> add;

    /// A hint: these are the chunks of the previous sum, and each is cheaper in the process that
    /// ran it then.
    bool revisits = false;
};

/// A sum that only one process needs, the *reducer*, since all that the others need is its answer.
struct Reduction {
    /// Has all processes run the `pass` of a question, and returns its sum.
    using Ask = std::function<Tally(const Tally& question)>;

    ChunkedSum sum;

    /// Called on the reducer alone. Returns the answer.
    std::function<Tally(const Tally& sum, const Ask& ask)> solve;

    /// A further sum that `solve` may ask for. The question outlives it.
    std::function<ChunkedSum(const Tally& question)> pass;
};

/// Runs chunks, in a loop, on threads or on several ranks. Ranks that share a recovery all step
/// through it, make the same calls, and each get the same result.
class Executor {
  public:
    virtual ~Executor() = default;

    /// May throw to abandon the decision; the recovery then stays at its last epoch.
    virtual Tally sum(const ChunkedSum& work) = 0;

    /// Returns the reducer's answer.
    virtual Tally reduce(const Reduction& work) {
        return work.solve(sum(work.sum),
                          [&](const Tally& question) { return sum(work.pass(question)); });
    }
};

class SerialExecutor final : public Executor {
  public:
    Tally sum(const ChunkedSum& work) override {
        Tally tally(work.width);
        for (std::size_t chunk = 0; chunk < work.chunks; ++chunk) work.add(chunk, tally);
        return tally;
    }
};

}  // namespace gridmend

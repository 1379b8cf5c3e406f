#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "common/executor.hpp"

namespace gridmend {

struct ChunkRange {
    std::int64_t begin = 0;
    std::int64_t end = 0;

    std::int64_t size() const { return end - begin; }

    /// Removes up to `count` chunks from the front, and returns them.
    ChunkRange take(std::int64_t count);
};

/// How many chunks a thread takes at a time. A chunk may last only microseconds, and many threads
/// would queue for each single one.
std::int64_t handful(std::int64_t chunks, int cores);

/// Runs chunks on a pool of TBB threads, of which the caller is one. Jobs started by `in_parallel`
/// may call `sum` at the same time; a thread that has no task helps the others with their chunks.
class ThreadExecutor final : public Executor {
  public:
    /// Gives the next chunks, or none from the time they run out. Called from any thread.
    using ChunkSource = std::function<ChunkRange()>;

    explicit ThreadExecutor(int threads);
    ~ThreadExecutor() override;

    int threads() const { return threads_; }

    Tally sum(const ChunkedSum& work) override;

    /// As `sum`, calling `check` between handfuls of chunks. It may throw.
    Tally sum(const ChunkedSum& work, const std::function<void()>& check);

    /// The sum of just the chunks that `next` gives.
    Tally sum_of(const ChunkedSum& work, const ChunkSource& next);

    /// Runs `task` as many times as there are threads, and waits for all of them.
    void in_parallel(const std::function<void()>& task);

  private:
    struct Pool;
    int threads_;
    std::unique_ptr<Pool> pool_;  ///< None for one thread.
};

}  // namespace gridmend

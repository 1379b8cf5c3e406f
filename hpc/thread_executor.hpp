#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "common/executor.hpp"

namespace gridmend {

/// Runs chunks on a pool of TBB threads, of which the caller is one. Jobs started by `in_parallel`
/// may call `sum` at the same time; a thread that has no job helps the others with their chunks.
class ThreadExecutor final : public Executor {
  public:
    /// Gives the next chunk, or nothing from the time they run out. Called from any thread.
    using ChunkSource = std::function<std::optional<std::size_t>()>;

    explicit ThreadExecutor(int threads);
    ~ThreadExecutor() override;

    int threads() const { return threads_; }

    Tally sum(const ChunkedSum& work) override;

    /// The sum of just the chunks that `next` gives.
    Tally sum_of(const ChunkedSum& work, const ChunkSource& next);

    /// Runs `job` as many times as there are threads, and waits for all of them.
    void in_parallel(const std::function<void()>& job);

  private:
    struct Pool;
    int threads_;
    std::unique_ptr<Pool> pool_;
};

}  // namespace gridmend

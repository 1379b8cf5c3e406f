#include "worker/thread_executor.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>

namespace gridmend {
namespace {

/// One sum, shared by a binary tree of threads that grows only while chunks remain. So a sum costs
/// little when no other thread is free, and tallies are combined in logarithmic time.
class SharedSum {
  public:
    SharedSum(const ChunkedSum& work, const ThreadExecutor::ChunkSource& next)
        : work_(work), next_(next) {}

    /// What up to `threads` threads add; empty if they came too late for any chunk.
    Tally by(std::size_t threads) {
        if (exhausted_.load(std::memory_order_relaxed)) return {};
        if (threads <= 1) return drain();
        Tally ours;
        Tally theirs;
        tbb::task_group helpers;
        helpers.run([&] { theirs = by(threads / 2); });
        helpers.run_and_wait([&] { ours = by(threads - threads / 2); });
        if (ours.empty()) return theirs;
        for (std::size_t i = 0; i < theirs.size(); ++i) ours[i] += theirs[i];
        return ours;
    }

  private:
    Tally drain() {
        Tally tally;
        try {
            while (!exhausted_.load(std::memory_order_relaxed)) {
                const ChunkRange range = next_();
                if (range.size() == 0) break;
                tally.resize(work_.width);
                for (auto chunk = range.begin; chunk < range.end; ++chunk) work_.add(chunk, tally);
            }
        } catch (...) {
            exhausted_ = true;
            throw;
        }
        exhausted_ = true;
        return tally;
    }

    const ChunkedSum& work_;
    const ThreadExecutor::ChunkSource& next_;
    std::atomic<bool> exhausted_ = false;
};

}  // namespace

ChunkRange ChunkRange::take(std::int64_t count) {
    const ChunkRange front{begin, std::min(end, begin + count)};
    begin = front.end;
    return front;
}

std::int64_t handful(std::int64_t chunks, int cores) {
    return std::clamp<std::int64_t>(chunks / cores / 32, 1, 16);
}

struct ThreadExecutor::Pool {
    explicit Pool(int threads)
        : limit(tbb::global_control::max_allowed_parallelism,
                std::max(threads, tbb::info::default_concurrency())),
          arena(threads) {}

    tbb::global_control limit;  // Without it, TBB starts no more threads than it sees cores.
    tbb::task_arena arena;
};

ThreadExecutor::ThreadExecutor(int threads)
    : threads_(std::max(1, threads)),
      pool_(threads > 1 ? std::make_unique<Pool>(threads) : nullptr) {}

ThreadExecutor::~ThreadExecutor() = default;

Tally ThreadExecutor::sum(const ChunkedSum& work) {
    return sum(work, [] {});
}

Tally ThreadExecutor::sum(const ChunkedSum& work, const std::function<void()>& check) {
    const auto chunks = static_cast<std::int64_t>(work.chunks);
    const std::int64_t count = handful(chunks, threads_);
    std::atomic<std::int64_t> taken = 0;
    return sum_of(work, [&] {
        check();
        return ChunkRange{std::min(chunks, taken.fetch_add(count)), chunks}.take(count);
    });
}

Tally ThreadExecutor::sum_of(const ChunkedSum& work, const ChunkSource& next) {
    SharedSum shared(work, next);
    const std::size_t threads = std::min<std::size_t>(threads_, work.chunks);
    // Isolation keeps a thread that waits for its helpers from starting a whole task meanwhile.
    const auto isolated = [&] {
        return tbb::this_task_arena::isolate([&] { return shared.by(threads); });
    };
    Tally tally = threads <= 1 ? shared.by(1) : pool_->arena.execute(isolated);
    tally.resize(work.width);
    return tally;
}

void ThreadExecutor::in_parallel(const std::function<void()>& task) {
    if (!pool_) return task();
    pool_->arena.execute([&] {
        tbb::task_group tasks;
        for (int i = 1; i < threads_; ++i) tasks.run(task);
        tasks.run_and_wait(task);
    });
}

}  // namespace gridmend

#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "ranks/stopwatch.hpp"
#include "ranks/team_link.hpp"
#include "worker/thread_executor.hpp"

namespace gridmend {

/// Finds one rank's chunks of one sum. Each rank starts on a share that it can work out alone. The
/// rest is a pool, from which the leader grants shrinking ranges between chunks of its own. A rank
/// asks shortly before it runs out, so that it seldom waits for the answer.
class ChunkDealer {
  public:
    ChunkDealer(TeamLink& link, std::int64_t chunks);

    /// Deals just `ranges`, which the rank held in an earlier sum.
    ChunkDealer(TeamLink& link, std::int64_t chunks, const std::vector<ChunkRange>& ranges);

    /// A handful for any thread; none once this rank has run out. Throws Stopped.
    ChunkRange next();

    /// On the leader, answers the ranks that have asked. It must go on until all have run out.
    void serve();

    /// All that this rank was dealt.
    const std::vector<ChunkRange>& ranges() const { return ranges_; }

  private:
    void hold(ChunkRange range);
    void restock_leader();
    void restock_member();

    TeamLink& link_;
    std::int64_t handful_;
    std::mutex mutex_;
    std::vector<ChunkRange> ranges_;
    std::size_t ranges_begun_ = 0;
    ChunkRange current_;
    std::int64_t held_ = 0;  ///< Chunks that were dealt to this rank and are not begun.

    ChunkRange pool_;              ///< Kept up to date on the leader only.
    double least_per_thread_ = 1;  ///< Of a grant.
    bool more_ = false;            ///< Whether the pool may have more for this rank.
    bool asked_ = false;
    Stopwatch since_served_;
};

}  // namespace gridmend

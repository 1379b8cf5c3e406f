#pragma once

#include <cstdint>
#include <vector>

#include "common/executor.hpp"
#include "ranks/team_link.hpp"
#include "reducer/tally_tree.hpp"
#include "worker/chunk_dealer.hpp"
#include "worker/thread_executor.hpp"

namespace gridmend {

/// Shares each sum among the ranks of a team, which all make the same calls. Every call throws
/// Stopped soon after `stop` is raised.
class TeamExecutor final : public Executor {
  public:
    TeamExecutor(Transport& transport, const Team& team, ThreadExecutor& threads,
                 const StopFlag& stop);

    Tally sum(const ChunkedSum& work) override;
    Tally reduce(const Reduction& work) override;

    /// Notes something that must be equal on all ranks. It is compared at the next exchange.
    void witness(std::uint64_t fact) { link_.witness(fact); }

    /// Returns only if all ranks have witnessed the same.
    void agree();

  private:
    bool is_shared(const ChunkedSum& work) const;
    Tally share(const ChunkedSum& work);

    TeamLink link_;
    TallyTree tree_{link_};
    ThreadExecutor& threads_;
    std::size_t previous_chunks_ = 0;
    std::vector<ChunkRange> previous_ranges_;
};

}  // namespace gridmend

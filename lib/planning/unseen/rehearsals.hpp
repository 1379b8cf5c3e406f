#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "planning/lookahead/trials.hpp"
#include "planning/unseen/rehearsal.hpp"

namespace gridmend {

/// Shows `visit` each of so many futures, drawn and not yet played. `executor` must run in this
/// process.
void for_each_future(const Situation& now, const StreamKey& key, int futures, Executor& executor,
                     const std::function<void(std::size_t future, Rehearsal&)>& visit);

/// The rehearsals that a budget buys.
std::int64_t rehearsals_for(const Situation& now, std::int64_t budget);

/// As `Trials`, for hidden damage.
class SearchTrials {
  public:
    /// `series` keeps apart the futures of several in one situation.
    SearchTrials(const Situation& now, Executor& executor, int series = 0);

    /// Each script meets the same fresh `futures`, of which there are at least 2.
    Trials::Comparison compare(const Script& script, std::span<const Script> others,
                               std::int64_t futures);

    std::int64_t rehearsals_used() const { return used_; }

  private:
    const Situation& now_;
    Executor& executor_;
    Pool<Rehearsal> rehearsals_;
    std::uint64_t next_future_;
    std::int64_t used_ = 0;
};

}  // namespace gridmend

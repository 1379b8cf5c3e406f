#pragma once

#include <vector>

#include "master/tickets.hpp"
#include "study/study.hpp"

namespace gridmend {

/// Ranks that work on the same recovery and share the samples of its decisions. The first leads.
struct Team {
    std::vector<int> ranks;
    std::vector<int> threads;  ///< Of each of those ranks.
    int runners = 1;           ///< Recoveries at a time. Above 1 only for a rank on its own.

    int cores() const;

    /// Where `rank` stands in the team; -1 if it is not a member.
    int position_of(int rank) const;
};

/// Groups ranks that have these numbers of `threads`. The automatic split leaves each rank on its
/// own unless the recoveries are too few, or too uneven, to keep all cores busy that way. In a
/// large run, one core of rank 0 is left out for the master and the reducer.
std::vector<Team> form_teams(std::vector<int> threads, const std::vector<Ticket>& tickets,
                             Split split);

}  // namespace gridmend

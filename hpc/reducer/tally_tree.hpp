#pragma once

#include <functional>

#include "common/executor.hpp"
#include "ranks/team_link.hpp"

namespace gridmend {

/// A binary tree over the ranks of a team. Its root, the team's leader, is the team's reducer: the
/// one rank that sees a decision's whole tally, and solves its least squares.
class TallyTree {
  public:
    /// Runs this rank's chunks of a sum, and `gather`s them.
    using Share = std::function<Tally(const ChunkedSum&)>;

    explicit TallyTree(TeamLink& link) : link_(link) {}

    /// Adds the tallies of the ranks below to `ours`, and sends that up. Returns it, which on the
    /// root is the total. While it waits it calls `meanwhile`.
    Tally gather(Tally ours, const std::function<void()>& meanwhile);

    /// Gives every rank the `words` of the root.
    Tally spread(Tally words);

    /// The root solves. It sends down each question and at last the answer, and nothing else.
    Tally reduce(const Reduction& work, const Share& share);

  private:
    Tally await(Tag tag, const std::function<void()>& meanwhile);

    TeamLink& link_;
};

}  // namespace gridmend

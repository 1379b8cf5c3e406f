#pragma once

#include <string>
#include <vector>

#include "master/tickets.hpp"
#include "planning/methods.hpp"
#include "study/study.hpp"

namespace gridmend {

/// What `--dry-run` prints: each case with its core-hours, then the totals, the memory of a rank
/// with this many `threads`, and the size of the file. It times one recovery of each kind of case
/// at a reduced budget, for a few seconds in all, and scales by `Methods::cost`.
std::string dry_run(const Study& study, const Methods& methods, const std::vector<Ticket>& tickets,
                    int threads);

}  // namespace gridmend

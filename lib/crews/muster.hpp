#pragma once

#include <vector>

#include "crews/settings.hpp"
#include "hazard/scenario.hpp"

namespace gridmend {

/// The roster's crews or, where it lists none, equal ones called "1", "2" and so on.
std::vector<RosteredCrew> crews_of(const CrewSettings& settings, int damaged);

/// Per crew, the component that it is on at day 0, or -1. Throws InputError, naming the damage
/// list's row, unless each job has a crew that may do it and can reach it, and each crew that the
/// list names is on just one job, which it may do.
std::vector<int> muster(const Roster& roster, const std::vector<RosteredCrew>& crews,
                        const Scenario& scenario, const Network& network);

}  // namespace gridmend

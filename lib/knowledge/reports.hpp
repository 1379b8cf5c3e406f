#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/outage_list.hpp"
#include "hazard/prior.hpp"
#include "hazard/scenario.hpp"
#include "knowledge/evidence.hpp"

namespace gridmend {

/// What customers and their meters have said.
struct Reports {
    std::vector<OutageRow> meters;
    std::vector<OutageRow> calls;  ///< And the places that are silent.
    double call_rate = 1;          ///< The chance that a dark place has called.
    double error_rate = 0;         ///< The chance that a meter's row, or a call, is wrong.
};

/// Reports that cannot all be true.
struct Conflict {
    Location where;
    std::string cause;
};

// In both, `suspects` has all that `prior` allows to be damaged, and `graph` was made from it.

/// Those that the wires alone show, one for each row that others contradict.
std::vector<Conflict> find_conflicts(const Network& network, const DamageGraph& graph,
                                     const Scenario& suspects, const Prior& prior,
                                     const Reports& reports);

/// With an `error_rate` of 0 there must be no conflicts.
Evidence weigh_reports(const DamageGraph& graph, const Prior& prior, const Reports& reports,
                       std::uint64_t seed);

}  // namespace gridmend

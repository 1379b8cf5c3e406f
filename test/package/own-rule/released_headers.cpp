// Every header that a release has installed, by its name there.

#include "common/random.hpp"
#include "gridmend/program.hpp"
#include "network/damage_graph.hpp"
#include "network/network.hpp"
#include "network/service.hpp"
#include "planning/rule.hpp"
#include "planning/rules/rules.hpp"
#include "planning/situation.hpp"
#include "recovery/metrics.hpp"
#include "recovery/objective.hpp"
#include "recovery/recovery.hpp"

/// It need only compile and link.
double outage_of_unlimited_crews(const gridmend::DamageGraph& graph) {
    const gridmend::Situation now = gridmend::first_situation(graph, {}, 1);
    const std::vector<double> days = gridmend::power_days(graph, graph.mean_days());
    return gridmend::measure(now.graph, graph.mean_days(), 1).outage +
           gridmend::accrue(graph, graph.mean_days(), days.front()).outage;
}

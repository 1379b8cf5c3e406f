#pragma once

#include "common/executor.hpp"
#include "recovery/situation.hpp"

namespace gridmend {

/// A random quantity's mean, and the values that 10% and 90% of its outcomes stay below.
struct Outlook {
    double mean = 0;
    double low = 0;
    double high = 0;
};

/// Of at least one value.
Outlook outlook_of(std::vector<double> values);

/// From now on; what has accrued is left out.
struct Forecast {
    Outlook days_to_threshold;
    Outlook days_to_full;
    Outlook outage;  ///< Demand times days.
};

/// How many futures a forecast runs.
int forecast_futures(const Situation& now);

/// The same where each repair of each future costs a linear program.
int walked_futures(const DamageGraph& graph);

/// What to expect if the crews keep to `order`. It runs futures that no planner has seen.
Forecast forecast(const Situation& now, const Order& order, Executor& executor);

/// The same for rostered crews that keep to `routes`. Where damage is hidden they leave out the
/// suspects that are cleared meanwhile, and `executor` must run in this process.
Forecast forecast(const Situation& now, const Routes& routes, Executor& executor);

}  // namespace gridmend

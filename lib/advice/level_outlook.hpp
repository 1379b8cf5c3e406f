#pragma once

#include <vector>

#include "planning/forecast.hpp"
#include "service/course.hpp"

namespace gridmend {

/// One layer, or all of them, over the futures of a plan.
class LevelOutlook {
  public:
    /// `levels` has those of each future. Demand is weighted only in a sum of several layers.
    LevelOutlook(const std::vector<std::vector<Course::Level>>& levels, int layer);

    double demand() const { return curves_.front().total; }
    double dark() const;  ///< At day 0, as expected.

    /// Demand times days.
    Outlook outage() const;

    /// The day on which `share` of the demand that is dark is served, which for all of it is for
    /// good.
    Outlook day_of(double share) const;

    /// For each of `steps` + 1 days from 0 to `last_day`, the demand that is served.
    std::vector<Outlook> served(double last_day, int steps) const;

  private:
    template <class Value>
    Outlook over_futures(Value value) const;

    std::vector<LayerCurve> curves_;
};

}  // namespace gridmend

#pragma once

#include <map>
#include <optional>
#include <string>

#include "network/fragility.hpp"

namespace gridmend {

/// Curves by the name of their class, such as "EP.S.L.U".
using FragilityClasses = std::map<std::string, Fragility>;

/// FEMA's HAZUS classes for electric power, under the names that the NHERI SimCenter gives them.
FragilityClasses hazus_classes();

/// The mean and the standard deviation of the days that a repair takes.
struct RepairTimes {
    PerState days{};
    PerState deviation{};
};

/// Nothing unless `name` is one of `hazus_classes`, in any letter case.
std::optional<RepairTimes> hazus_restoration(const std::string& name);

}  // namespace gridmend

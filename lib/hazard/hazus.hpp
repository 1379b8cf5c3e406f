#pragma once

#include <map>
#include <string>

#include "network/fragility.hpp"

namespace gridmend {

/// Curves by the name of their class, such as "EP.S.L.U".
using FragilityClasses = std::map<std::string, Fragility>;

/// FEMA's HAZUS classes for electric power, under the names that the NHERI SimCenter gives them.
FragilityClasses hazus_classes();

}  // namespace gridmend

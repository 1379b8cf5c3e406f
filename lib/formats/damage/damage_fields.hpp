#pragma once

#include <string>
#include <vector>

#include "formats/columns/fields.hpp"

namespace gridmend {

/// Takes the user's FIELD=COLUMN mappings.
Fields damage_fields(const std::vector<std::string>& mappings);

/// Only those that name a component.
Fields priority_fields();

}  // namespace gridmend

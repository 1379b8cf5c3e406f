#pragma once

#include <string>
#include <string_view>

#include "formats/matpower/case_tables.hpp"

namespace gridmend {

/// Throws InputError for a statement that it cannot follow and that could change a column in use.
CaseTables run_case_script(std::string_view text, const std::string& file);

}  // namespace gridmend

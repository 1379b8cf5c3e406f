#pragma once

#include <string>
#include <string_view>

#include "formats/matpower/case_tables.hpp"

namespace gridmend {

/// The case in a MAT-file: the struct `mpc`, or else the only struct with a `bus` and a `branch`,
/// or else the variables of those names. Throws InputError.
CaseTables read_mat_case(std::string_view bytes, const std::string& file);

}  // namespace gridmend

#pragma once

#include <vector>

#include "planning/rule.hpp"

namespace gridmend {

/// The whole `gridmend` program, which also offers `extra_rules` as methods and bases. Returns the
/// exit status.
int run_program(int argc, const char* const* argv, const std::vector<Rule>& extra_rules = {});

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <string>

namespace gridmend {

/// The comparison of a result file's cases, for a terminal: means with 95% intervals, paired
/// savings, and the gap to the lower bound. It ends with a newline.
std::string closing_table(const std::filesystem::path& result);

}  // namespace gridmend

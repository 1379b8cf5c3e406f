#pragma once

#include <map>
#include <string>

namespace gridmend {

/// A zip archive of these members, whose names are ASCII. `file` is named by errors.
std::string zip_bytes(const std::map<std::string, std::string>& members, const std::string& file);

}  // namespace gridmend

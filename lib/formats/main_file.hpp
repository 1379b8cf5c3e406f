#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_files.hpp"

namespace gridmend {

/// The best candidates in one folder, given the names in it. The folder may be one itself.
using Candidates = std::function<std::vector<std::filesystem::path>(
    const std::filesystem::path& folder, const std::vector<std::string>& names)>;

/// `path` if it is a file. For a folder or an archive, the one candidate that is nearest its top.
/// Throws InputError if there are several, or none; `lacking` then ends "the folder has no ".
std::filesystem::path find_main_file(InputFiles& files, const std::filesystem::path& path,
                                     const Candidates& candidates, std::string_view lacking);

/// The files whose `plain_name` fits the first of the wildcard `patterns` that any fits.
Candidates named_like(std::vector<std::string> patterns);

/// Hidden files, and the lock files of open workbooks.
bool is_clutter(std::string_view name);

/// Throws InputError unless the file or folder is there.
void check_exists(InputFiles& files, const std::filesystem::path& path);

}  // namespace gridmend

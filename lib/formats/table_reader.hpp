#pragma once

#include <filesystem>
#include <string_view>

#include "formats/sheets/sheet.hpp"

namespace gridmend {

/// The one sheet that `path` stands for. It may be a CSV file, a workbook, a GIS file, or a folder
/// or an archive with one of these. Among several, it is the one with a word of `titles` in its
/// name or, failing that, the one whose header shows expected names. Throws InputError where that
/// leaves a choice.
Sheet read_sheet(InputFiles& files, const std::filesystem::path& path,
                 const HeaderTest& is_expected, std::string_view titles);

}  // namespace gridmend

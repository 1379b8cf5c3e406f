#pragma once

#include <string>
#include <vector>

#include "formats/archive.hpp"
#include "formats/sheets/sheet.hpp"

// Workbooks, from the members of their archives. GDAL reads these formats too, but it takes a time
// of 30 hours as 6, and a formula that was never calculated as an empty cell. Here such a formula
// stays as its text, which no field takes as a number.
namespace gridmend {

/// Office Open XML (ECMA-376).
std::vector<Sheet> parse_xlsx(const Members& members, const std::string& file);

/// OpenDocument.
std::vector<Sheet> parse_ods(const Members& members, const std::string& file);

}  // namespace gridmend

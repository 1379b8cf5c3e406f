#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_files.hpp"
#include "formats/sheets/header_row.hpp"
#include "formats/table.hpp"

namespace gridmend {

/// Reads a table as people save it: with commas, semicolons, tabs or bars, stray blanks, empty
/// rows or a title. The header is the row, and the delimiter the one, that shows the most of the
/// `expected` column names.
Table parse_csv(std::string_view text, const std::string& file, const ColumnNames& expected);
Table parse_csv(std::string_view text, const std::string& file, const HeaderTest& is_expected);

Table read_csv(InputFiles& files, const std::filesystem::path& file, const ColumnNames& expected);

/// The most expected names that a row near the top shows.
std::size_t names_shown(std::string_view text, const HeaderTest& is_expected);

/// Text as a CSV cell. What a spreadsheet would run as a formula gets an apostrophe in front,
/// which `parse_csv` takes off again. Numbers need none of this: write them as they are.
std::string csv_text(std::string_view text);

/// Cells, each a number or made by `csv_text`, as a line with its line end.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace gridmend

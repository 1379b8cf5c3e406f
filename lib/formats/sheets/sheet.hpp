#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "formats/input_files.hpp"
#include "formats/sheets/header_row.hpp"
#include "formats/table.hpp"

namespace gridmend {

/// One table of a file, before its header is found.
struct Sheet {
    std::string name;   ///< For messages: "links.csv", or "network.xlsx#Lines".
    std::string title;  ///< "links", or "Lines".

    /// CSV text; or the rows of a workbook's sheet; or a GIS layer, whose header is known.
    std::variant<std::string, std::vector<Table::Row>, Table> content;
    bool hidden = false;

    /// With the header that shows the most names which pass `is_expected`.
    Table table(const HeaderTest& is_expected) const;

    /// How many such names that header shows.
    std::size_t shows(const HeaderTest& is_expected) const;

    /// The layer, if it has geometry.
    const Table* drawn() const;
};

std::string sheet_name(const std::string& file, const std::string& title);

/// The file of `network.xlsx#Lines`. Any other path stays as it is.
std::filesystem::path without_sheet(const std::filesystem::path& path);

/// Whether its ending is that of a CSV file, a workbook or a GIS file.
bool is_named_as_table(const std::filesystem::path& file);

/// Whether the bytes are those of a workbook, a shapefile or a GeoPackage.
bool is_binary_table(std::string_view bytes);

/// The sheets or layers of a file that are neither empty nor hidden, or the one that `#TITLE` at
/// the end of `path` names. There is at least one. The format is told by the content.
std::vector<Sheet> read_sheets(InputFiles& files, const std::filesystem::path& path);

}  // namespace gridmend

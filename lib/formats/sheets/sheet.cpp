#include "formats/sheets/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/archive.hpp"
#include "formats/csv.hpp"
#include "formats/gis/gdal_files.hpp"
#include "formats/gis/geojson.hpp"
#include "formats/sheets/workbook.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

using SheetReader = std::vector<Sheet> (*)(InputFiles&, const fs::path&);

constexpr std::string_view many_sheets = ".xlsx .xlsm .xls .ods .gpkg";

std::vector<Sheet> read_zipped_workbook(InputFiles& files, const fs::path& file) {
    std::size_t room = limits::total_bytes;
    const Members members = unpack_archive(files.read(file), file.string(), room);
    if (members.contains("xl/workbook.xml")) return parse_xlsx(members, file.string());
    if (members.contains("content.xml")) return parse_ods(members, file.string());
    throw InputError({file.string()}, "this workbook's format is not read; save it as .xlsx");
}

SheetReader binary_reader(std::string_view bytes) {
    using namespace std::string_view_literals;
    const auto holds = [&](std::string_view name) { return bytes.find(name) != bytes.npos; };
    if (bytes.starts_with("PK\3\4") && (holds("xl/workbook.") || holds("META-INF/manifest.xml"))) {
        return read_zipped_workbook;
    }
    if (bytes.starts_with("\xd0\xcf\x11\xe0")) return read_xls;
    if (bytes.starts_with("\0\0\x27\x0a"sv)) return read_shapefile;
    if (bytes.starts_with("SQLite format 3")) return read_geopackage;
    return nullptr;
}

std::vector<Sheet> read_all_sheets(InputFiles& files, const fs::path& file) {
    if (const SheetReader read = binary_reader(files.read(file))) return read(files, file);
    if (is_archive(files.read(file))) return read_zipped_workbook(files, file);
    std::vector<Sheet> sheets = {{file.string(), plain_name(file).stem().string()}};
    std::string text = read_text(files, file);
    if (trim(text).starts_with('{') || extension_of(file).ends_with("json")) {
        sheets.front().content = parse_geojson(text, file.string());
    } else {
        sheets.front().content = std::move(text);
    }
    return sheets;
}

void keep_titled(std::vector<Sheet>& sheets, const std::string& title, const std::string& file) {
    std::vector<std::string> titles;
    titles.reserve(sheets.size());
    for (const Sheet& sheet : sheets) titles.push_back(sheet.title);
    std::erase_if(sheets, [&](const Sheet& sheet) { return lower(sheet.title) != lower(title); });
    if (!sheets.empty()) return;
    throw InputError({file}, fmt::format("there is no {} among its {}{}", quote(title),
                                         some_of(titles, "sheet"), suggestion(title, titles)));
}

}  // namespace

Table Sheet::table(const HeaderTest& is_expected) const {
    if (const auto* text = std::get_if<std::string>(&content)) {
        return parse_csv(*text, name, is_expected);
    }
    if (const auto* layer = std::get_if<Table>(&content)) return *layer;
    const auto& grid = std::get<std::vector<Table::Row>>(content);
    if (grid.empty()) throw InputError({name}, "the sheet is empty");
    const auto first = grid.begin() + find_header(grid, is_expected).row;
    Table::Row header = *first;
    // A remark to the right of a table is a column with no name.
    for (auto row = first; row != grid.end(); ++row) {
        header.cells.resize(std::max(header.cells.size(), row->cells.size()));
    }
    return table_under(name, std::move(header), {first + 1, grid.end()}, false);
}

std::size_t Sheet::shows(const HeaderTest& is_expected) const {
    if (const auto* text = std::get_if<std::string>(&content)) {
        return names_shown(*text, is_expected);
    }
    if (const auto* layer = std::get_if<Table>(&content)) {
        return find_header({{0, layer->header()}}, is_expected).shown;
    }
    return find_header(std::get<std::vector<Table::Row>>(content), is_expected).shown;
}

const Table* Sheet::drawn() const {
    const Table* const layer = std::get_if<Table>(&content);
    return layer != nullptr && layer->drawn ? layer : nullptr;
}

std::string sheet_name(const std::string& file, const std::string& title) {
    std::string name = file + '#' + title;
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' '; }, '?');
    return name;
}

fs::path without_sheet(const fs::path& path) {
    const std::string text = path.string();
    if (is_named_as_table(path)) return path;
    for (std::size_t at = 0; (at = text.find('#', at)) != std::string::npos; ++at) {
        if (is_among(extension_of(text.substr(0, at)), many_sheets)) return text.substr(0, at);
    }
    return path;
}

bool is_named_as_table(const fs::path& file) {
    const std::string ending = extension_of(file);
    return is_among(ending, many_sheets) || is_among(ending, ".csv .tsv .txt .geojson .json .shp");
}

bool is_binary_table(std::string_view bytes) { return binary_reader(bytes) != nullptr; }

std::vector<Sheet> read_sheets(InputFiles& files, const fs::path& path) {
    const fs::path file = without_sheet(path);
    std::vector<Sheet> sheets = read_all_sheets(files, file);
    if (file != path) {
        keep_titled(sheets, path.string().substr(file.string().size() + 1), file.string());
        return sheets;
    }
    std::erase_if(sheets, [](const Sheet& sheet) {
        const auto* const grid = std::get_if<std::vector<Table::Row>>(&sheet.content);
        return sheet.hidden || (grid != nullptr && grid->empty());
    });
    if (sheets.empty()) throw InputError({file.string()}, "the file is empty");
    return sheets;
}

}  // namespace gridmend

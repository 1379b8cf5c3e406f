#include "formats/sheets/header_row.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "formats/limits.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace gridmend {

namespace {

/// "kW" for "[kW]" or "(in kW)".
std::string_view bare_unit(std::string_view cell) {
    if (cell.size() > 1 && (cell.starts_with('(') || cell.starts_with('['))) {
        cell = cell.substr(1, cell.size() - 2);
    }
    return trim(cell.starts_with("in ") ? cell.substr(3) : cell);
}

bool holds_numbers(const std::vector<Table::Row>& rows, std::size_t column) {
    for (std::size_t row = 1; row < rows.size(); ++row) {
        if (column >= rows[row].cells.size() || is_missing(rows[row].cells[column])) continue;
        return rows[row].cells[column].find_first_of("0123456789") < 3;  // As in "W 121".
    }
    return true;
}

bool is_unit(const std::string& cell) {
    return find_unit(bare_unit(cell)) != nullptr ||
           is_among(name_key(cell), "\u00b0e \u00b0n dege degn");
}

/// What else stands in a row of units.
bool is_label(const std::string& cell) {
    return is_missing(cell) || name_key(cell).empty() || bare_unit(cell) != cell ||
           is_among(cell, "0/1 1/0") ||
           is_among(name_key(cell),
                    "unit units text string yesno yn bool boolean openclosed number count pu ohm "
                    "ohms ohmkm kvar mvar kwh mwh ka amps hz usd year years");
}

/// A unit stands over numbers, which tells it from a node called "m".
bool starts_with_units(const std::vector<Table::Row>& rows) {
    if (rows.empty()) return false;
    const std::vector<std::string>& cells = rows.front().cells;
    bool any_unit = false;
    for (std::size_t column = 0; column < cells.size(); ++column) {
        const bool may_be_an_id = column == 0 && cells[column].size() == 1;
        if (is_unit(cells[column]) && !may_be_an_id && holds_numbers(rows, column)) {
            any_unit = true;
        } else if (!is_label(cells[column]) && (column == 0 || cells[column] != "A")) {
            return false;
        }
    }
    return any_unit;
}

/// A row of dashes, or a rule such as "=====".
bool is_a_rule(const Table::Row& row) {
    return std::ranges::all_of(row.cells, [](const std::string& cell) {
        return cell.empty() || is_among(cell, "- \u2013 \u2014") ||
               (cell.size() >= 3 && cell.find_first_not_of("-=_`") == std::string::npos);
    });
}

void fit_under(const Table::Row& header, Table::Row& row, const std::string& file) {
    if (row.cells.size() <= header.cells.size()) return;
    if (!is_prose(row)) {
        throw InputError({file, row.line},
                         fmt::format("the row has {} values under a header of {}; a value that "
                                     "holds the delimiter, such as 1,234, needs quotes",
                                     row.cells.size(), header.cells.size()));
    }
    row.cells = {fmt::format("{}", fmt::join(row.cells, ", "))};
}

}  // namespace

HeaderTest is_one_of(const ColumnNames& names) {
    std::set<std::string> keys;
    for (const std::string_view name : names) keys.insert(name_key(name));
    return
        [keys = std::move(keys)](const std::string& cell) { return keys.contains(name_key(cell)); };
}

HeaderRow find_header(const std::vector<Table::Row>& rows, const HeaderTest& is_expected) {
    HeaderRow best;
    for (std::size_t row = 0; row < std::min(rows.size(), limits::title_rows + 1); ++row) {
        std::set<std::string> shown;
        for (const std::string& cell : rows[row].cells) {
            if (is_expected(cell)) shown.insert(name_key(cell));
        }
        const HeaderRow found{row, shown.size(), shown.empty() ? rows[row].cells.size() : 0};
        if (found.beats(best)) best = found;
    }
    return best;
}

Table table_under(const std::string& file, Table::Row header, std::vector<Table::Row> rows,
                  bool one_locale) {
    if (header.cells.size() > limits::columns) {
        throw InputError({file, header.line},
                         fmt::format("more columns than the limit of {}", limits::columns));
    }
    // Two exports may be pasted one under the other.
    std::erase_if(
        rows, [&](const Table::Row& row) { return row.cells == header.cells || is_a_rule(row); });
    for (Table::Row& row : rows) {
        row.spaced &= !header.spaced;
        fit_under(header, row, file);
    }
    std::vector<std::string> units;
    if (starts_with_units(rows)) {
        units = rows.front().cells;
        std::erase_if(rows, [&](const Table::Row& row) { return row.cells == units; });
        for (std::string& unit : units) {
            unit = find_unit(bare_unit(unit)) != nullptr ? std::string(bare_unit(unit)) : "";
        }
    }
    return {file, std::move(header), std::move(rows), one_locale, std::move(units)};
}

void check_table_size(const Location& where, std::size_t rows, std::size_t cells,
                      std::size_t bytes) {
    if (rows <= limits::links && cells <= limits::cells && bytes <= limits::file_bytes) return;
    throw InputError(
        where, fmt::format("the table passes the limit of {} rows, {} cells or {} MiB",
                           limits::links, limits::cells, limits::file_bytes / limits::mebibyte));
}

}  // namespace gridmend

#include "formats/sheets/grid_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "formats/numerals.hpp"
#include "formats/sheets/header_row.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace gridmend {

void GridBuilder::set(std::int64_t line, std::int64_t column, std::string_view text) {
    text = trim(text);
    if (text.empty()) return;
    const int last = rows_.empty() ? 0 : rows_.back().line;
    if (line < std::max(last, 1) || line > limits::links || column < 0 ||
        column >= limits::columns) {
        throw InputError({name_}, fmt::format("the sheet is damaged: a cell of row {} is out of "
                                              "order, or beyond the limits of a table",
                                              line));
    }
    if (line > last)
        rows_.push_back({.line = static_cast<int>(line), .after_gap = line > last + 1});
    put(rows_.back(), column, text);
}

void GridBuilder::merge_down(std::int64_t line, std::int64_t column, std::int64_t last_line) {
    auto row = std::ranges::lower_bound(rows_, line, {}, &Table::Row::line);
    if (row == rows_.end() || row->line != line) return;
    if (column < 0 || column >= std::ssize(row->cells)) return;
    const std::string text = row->cells[column];
    if (text.empty() || read_numeral(split_unit(text).numeral).with_point) return;
    for (++row; row != rows_.end() && row->line <= last_line; ++row) put(*row, column, text);
}

void GridBuilder::put(Table::Row& row, std::size_t column, std::string_view text) {
    cells_ += column < row.cells.size() ? 1 : column + 1 - row.cells.size();
    bytes_ += text.size();
    check_table_size({name_, row.line}, rows_.size(), cells_, bytes_);
    row.cells.resize(std::max(row.cells.size(), column + 1));
    row.cells[column] = text;
}

std::string as_duration(double days) {
    if (!(days >= 0 && days < 1e6)) return fmt::format("{} days", days);
    const std::int64_t seconds = std::llround(days * 86400);
    return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string as_shown(double value, std::size_t least_digits, std::string_view suffix) {
    std::string text = fmt::format("{}", value);
    if (value >= 0 && value == std::floor(value) && text.size() < least_digits) {
        text.insert(0, std::min(least_digits, limits::id_bytes) - text.size(), '0');
    }
    suffix = trim(suffix);
    return find_unit(suffix) != nullptr ? fmt::format("{} {}", text, suffix) : text;
}

}  // namespace gridmend

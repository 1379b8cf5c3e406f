#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.hpp"

namespace gridmend {

/// The names that a column may go by, best first. They are compared by `name_key`.
using ColumnNames = std::vector<std::string_view>;

/// A column's position, or nothing for an optional column that the table lacks.
using Column = std::optional<int>;

class Table;

/// One value of a table. What cannot be read throws InputError with the file, line and column.
class Cell {
  public:
    Cell(const Table& table, int row, Column column) : table_(table), row_(row), column_(column) {}

    /// Trimmed. Empty if the row or the table lacks the column.
    const std::string& text() const;

    /// Empty, or one of the ways of writing "no value": NA, n/a, null, none, nan or a dash.
    bool missing() const;

    /// Text that is neither empty nor too long.
    const std::string& id() const;

    /// With a decimal point or comma. One that can be read two ways, like 1,234, is refused unless
    /// the table's other numbers or the range settle it.
    double number() const;
    double number_within(double lowest, double highest) const;

    /// yes, true, 1 and the like. A missing value is false.
    bool boolean() const;

    /// Throws `links.csv:14: "to" is "n99", which ` followed by `fault`.
    [[noreturn]] void fail(std::string_view fault) const;

  private:
    double only_reading(double lowest, double highest) const;

    const Table& table_;
    int row_;
    Column column_;
};

/// Rows of text under a header: a CSV file, or the properties of GeoJSON features.
class Table {
  public:
    struct Row {
        int line = 0;
        std::vector<std::string> cells;  ///< No more than the header has.
    };

    /// With `one_locale`, a decimal comma in any column speaks for the columns that show no mark of
    /// their own. That holds for a file whose delimiter is not the comma.
    Table(std::string file, Row header, std::vector<Row> rows, bool one_locale = false);

    /// The column with the first of `names` that the header has. Throws if it has it twice.
    Column find_column(const ColumnNames& names) const;

    /// The same, for a column that must be there.
    int column(const ColumnNames& names) const;

    /// `there is no "x" column among "a", "b"`
    std::string lacks(std::string_view name) const;

    const std::vector<std::string>& header() const { return header_.cells; }
    int rows() const { return static_cast<int>(rows_.size()); }
    Cell cell(int row, Column column) const { return {*this, row, column}; }

    const std::string& file() const { return file_; }
    Location where(int row) const { return {file_, rows_[row].line}; }
    Location header_location() const { return {file_, header_.line}; }

  private:
    friend class Cell;

    std::string file_;
    Row header_;
    std::vector<Row> rows_;
    std::vector<std::string> keys_;    ///< Per column.
    std::vector<bool> decimal_comma_;  ///< Per column.
};

}  // namespace gridmend

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.hpp"
#include "formats/gis/shape.hpp"

namespace gridmend {

/// The names that a column may go by, best first. They are compared by `name_key`.
using ColumnNames = std::vector<std::string_view>;

/// A column's position, or nothing for an optional column that the table lacks.
using Column = std::optional<int>;

/// Empty, or one of the ways of writing "no value": NA, n/a, null, none, nan or a dash.
bool is_missing(std::string_view text);

/// yes, true, x, 1 and the like, or their opposites. Otherwise nothing.
std::optional<bool> yes_or_no(std::string_view text);

class Table;

/// One value of a table. What cannot be read throws InputError with the file, line and column.
class Cell {
  public:
    Cell(const Table& table, int row, Column column) : table_(table), row_(row), column_(column) {}

    /// Trimmed. Empty if the row or the table lacks the column.
    const std::string& text() const;

    bool missing() const { return is_missing(text()); }

    /// Text that is neither empty nor too long.
    const std::string& id() const;

    /// With a decimal point or comma. One that can be read two ways, like 1,234, is refused unless
    /// the table's other numbers or the range settle it.
    double number() const;
    double number_within(double lowest, double highest) const;

    /// The same for a part of the text, as the 1,5 of "1,5 h". The range only settles its reading.
    double number_in(std::string_view part, double lowest, double highest) const;

    /// Returns `value`, which was read from this cell, if it is in range.
    double within(double value, double lowest, double highest) const;

    /// By `yes_or_no`. A missing value is false.
    bool boolean() const;

    /// Throws `links.csv:14: "to" is "n99", which ` followed by `fault`.
    [[noreturn]] void fail(std::string_view fault) const;

  private:
    const Table& table_;
    int row_;
    Column column_;
};

/// Rows of text under a header: a CSV file, a sheet, or the features of a GIS layer.
class Table {
  public:
    struct Row {
        int line = 0;
        std::vector<std::string> cells;  ///< No more than the header has.
        bool after_gap = false;          ///< An empty row stands above it.
        bool spaced = false;             ///< A blank follows each delimiter, as in a sentence.
        Shape shape;
    };

    /// With `one_locale`, a decimal comma in any column speaks for the columns that show no mark of
    /// their own. That holds for a file whose delimiter is not the comma. `units` are those of
    /// a row under the header.
    Table(std::string file, Row header, std::vector<Row> rows, bool one_locale = false,
          std::vector<std::string> units = {});

    /// The column with the first of `names` that the header has. Throws if it has it twice.
    Column find_column(const ColumnNames& names) const;

    /// The same, for a column that must be there.
    int column(const ColumnNames& names) const;

    /// `there is no "x" column among "a", "b"`
    std::string lacks(std::string_view name) const;

    const std::vector<std::string>& header() const { return header_.cells; }

    /// A column's name, with its unit from any row of units.
    std::string heading(int column) const;

    int rows() const { return static_cast<int>(rows_.size()); }
    Cell cell(int row, Column column) const { return {*this, row, column}; }
    const Row& row(int row) const { return rows_[row]; }
    const Shape& shape(int row) const { return rows_[row].shape; }
    Shape& shape(int row) { return rows_[row].shape; }

    /// Whether every value of the column is missing.
    bool is_blank(int column) const;

    /// Leaves the rows, and the columns, that are marked. No marks leave all the columns.
    void keep(const std::vector<bool>& rows, const std::vector<bool>& columns = {});

    const std::string& file() const { return file_; }
    Location where(int row) const { return {file_, rows_[row].line}; }
    Location header_location() const { return {file_, header_.line}; }

    bool drawn = false;  ///< Its rows may have shapes.
    std::string crs;     ///< Of the shapes, if the file names one.

  private:
    friend class Cell;

    std::string file_;
    Row header_;
    std::vector<Row> rows_;
    std::vector<std::string> units_;   ///< Per column.
    std::vector<std::string> keys_;    ///< Per column.
    std::vector<bool> decimal_comma_;  ///< Per column.
};

}  // namespace gridmend

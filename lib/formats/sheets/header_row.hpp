#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/table.hpp"

// From rows of text to a table, for CSV files and workbooks alike.
namespace gridmend {

/// Whether a cell is a name that the reader expects in the header.
using HeaderTest = std::function<bool(const std::string&)>;

HeaderTest is_one_of(const ColumnNames& names);

struct HeaderRow {
    std::size_t row = 0;
    std::size_t shown = 0;  ///< Different names that were expected.
    std::size_t width = 0;  ///< Its cells, if it shows no such name.

    bool beats(const HeaderRow& other) const {
        return std::pair(shown, width) > std::pair(other.shown, other.width);
    }
};

/// The first of the top rows that shows the most expected names, or else the widest.
HeaderRow find_header(const std::vector<Table::Row>& rows, const HeaderTest& is_expected);

/// Leaves out rules and repeats of the header, and reads a first row of units as part of it. Throws
/// InputError for a row that is wider than the header and is no footnote.
Table table_under(const std::string& file, Table::Row header, std::vector<Table::Row> rows,
                  bool one_locale);

/// Throws InputError if a table that is being read has passed a limit.
void check_table_size(const Location& where, std::size_t rows, std::size_t cells,
                      std::size_t bytes = 0);

}  // namespace gridmend

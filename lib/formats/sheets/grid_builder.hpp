#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace gridmend {

/// Gathers the cells of a workbook's sheet into rows, within the limits on a table.
class GridBuilder {
  public:
    explicit GridBuilder(std::string name) : name_(std::move(name)) {}

    /// Rows count from 1 and come in order. Columns count from 0.
    void set(std::int64_t line, std::int64_t column, std::string_view text);

    /// Once all is set: a word in a cell that is merged down to `last_line` holds for each row. A
    /// number does not, since a demand would then count twice.
    void merge_down(std::int64_t line, std::int64_t column, std::int64_t last_line);

    std::vector<Table::Row> finish() { return std::move(rows_); }

  private:
    void put(Table::Row& row, std::size_t column, std::string_view text);

    std::string name_;
    std::vector<Table::Row> rows_;
    std::size_t cells_ = 0;
    std::size_t bytes_ = 0;
};

/// Days as hours, minutes and seconds: "30:00:00" for 1.25.
std::string as_duration(double days);

/// A number with what its format adds to its meaning: the zeros in front of "007", or a unit.
std::string as_shown(double value, std::size_t least_digits, std::string_view suffix);

}  // namespace gridmend

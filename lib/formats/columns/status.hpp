#pragma once

#include <string_view>

#include "formats/columns/columns.hpp"

namespace gridmend {

/// "open", "N.C.", "in service", "retired", yes, 0 and the like.
bool is_status(std::string_view text);

/// Only the words for the position of a switch.
bool is_open_or_closed(std::string_view text);

enum class Status {
    closed,
    open,           ///< A switch.
    out_of_service  ///< Whatever its position.
};

/// A table's "status" and "open" columns, of which it may have several.
class StatusColumns {
  public:
    StatusColumns(const Table& table, const Columns& columns);

    /// Closed unless a column says otherwise. Throws InputError for a value that is no status, and
    /// where one column says open and another closed.
    Status read(int row) const;

    /// Throws InputError if a row with demand is "open", as a shop or an account may be.
    void refuse_open(int row) const;

  private:
    const Table& table_;
    const Columns& columns_;
};

}  // namespace gridmend

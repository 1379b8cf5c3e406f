#pragma once

#include <functional>

#include "formats/table.hpp"
#include "formats/text.hpp"

namespace gridmend {

/// Whether a row reads as a sentence that the delimiter happened to cut, or is marked as a note.
bool is_prose(const Table::Row& row);

/// Takes the totals and footnotes out of a table, and notes them. A row stays, however it looks, if
/// it has a shape or if `is_data` says so: a customer may be called "Total".
void drop_remarks(Table& table, const std::function<bool(int row)>& is_data, Notes& notes);

}  // namespace gridmend

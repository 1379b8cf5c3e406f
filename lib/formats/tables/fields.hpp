#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "network/network.hpp"

namespace gridmend {

/// The fields of a node or link table, and the column names that each is recognised by.
class Fields {
  public:
    using Names = std::map<std::string, std::vector<std::string>>;

    /// Each of `mappings`, FIELD=COLUMN, replaces a field's names. FIELD= alone ignores the field.
    /// `option` is where the user gave them.
    Fields(Names usual, const std::vector<std::string>& mappings, std::string option);

    ColumnNames names(const std::string& field) const;
    ColumnNames all_names() const;

    /// A field's column. One that the user mapped must be there.
    Column find(const Table& table, const std::string& field) const;

    /// The same for a field that must be there.
    int require(const Table& table, const std::string& field) const;

    /// The names of the table's columns that serve no field.
    std::vector<std::string> unused(const Table& table) const;

  private:
    Names names_;
    std::vector<std::string> mapped_;
    std::string option_;
};

Fields node_fields(const std::vector<std::string>& mappings);
Fields link_fields(const std::vector<std::string>& mappings);

/// A node table's lon and lat, or else its x and y.
class PositionColumns {
  public:
    PositionColumns(const Table& table, const Fields& fields);

    bool present() const { return east_.has_value(); }
    bool in_degrees() const { return in_degrees_; }
    std::optional<Position> read(int row) const;

  private:
    const Table& table_;
    Column east_;
    Column north_;
    bool in_degrees_;
};

}  // namespace gridmend

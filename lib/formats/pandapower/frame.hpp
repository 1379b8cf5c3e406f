#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/grid/json_tree.hpp"

namespace gridmend::pandapower {

/// The Python object that a value stands for, which pandapower may have wrapped with its class and
/// written as JSON in a string. `part` names it in errors.
JsonTree unwrap(const JsonTree& value, const std::string& file, std::string_view part);

/// One table of a network, from any of the ways in which pandas writes one: in rows, in columns, or
/// as GeoJSON features, whose shapes become the column "geo".
class Frame {
  public:
    /// A table that the network lacks has no rows.
    Frame(const JsonTree& net, std::string name, std::string file);

    const std::string& name() const { return name_; }
    const std::string& crs() const { return crs_; }
    int rows() const { return static_cast<int>(index_.size()); }
    bool has(std::string_view column) const { return columns_.contains(column); }
    const std::string& index(int row) const { return index_[row]; }
    std::optional<int> find(const std::string& index) const;

    /// What users know a row by: its name if no other row has it, or else its index.
    std::vector<std::string> labels() const;

    /// Null if the table lacks the column.
    const JsonTree& value(int row, std::string_view column) const;

    std::optional<double> optional_number(int row, std::string_view column) const;
    double number(int row, std::string_view column) const;
    bool flag(int row, std::string_view column, bool fallback) const;

    /// The row of `other` whose index is the value.
    int row_in(const Frame& other, int row, std::string_view column) const;

    /// Throws `net.json: in load 7, "bus" is 99, which ` followed by `fault`.
    [[noreturn]] void fail(int row, std::string_view column, std::string_view fault) const;

  private:
    void take_rows(const JsonTree& table);
    void take_columns(JsonTree table);
    void take_features(const JsonTree& features);
    int add_row(const JsonTree& index);
    void set(int row, const std::string& column, JsonTree value);
    [[noreturn]] void fail(std::string_view fault) const;

    std::string name_;
    std::string file_;
    std::string crs_;
    std::vector<std::string> index_;
    std::unordered_map<std::string, int> rows_;                          ///< By index.
    std::map<std::string, std::vector<JsonTree>, std::less<>> columns_;  ///< Each may end early.
    std::size_t cells_ = 0;
};

}  // namespace gridmend::pandapower

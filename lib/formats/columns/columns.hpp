#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "formats/columns/fields.hpp"
#include "formats/table.hpp"
#include "formats/text.hpp"

namespace gridmend {

/// Which column of a table holds each field. A field takes, in this order:
///
/// 1. the column that the user named;
/// 2. a column with one of its usual names;
/// 3. the one column whose words are all the field's own and whose values fit, if a word or a
///    value points to the field.
///
/// A column that is left over, and looks like a topic that is not settled, makes `settle` stop.
class Columns {
  public:
    /// The table and the fields must outlive this. The table may lose rows meanwhile.
    Columns(const Table& table, const Fields& fields);

    Column operator[](std::string_view field) const;

    /// Only by the first two rules.
    Column by_name(std::string_view field) const;

    /// Of a field that several columns may hold.
    const std::vector<int>& all(std::string_view field) const;

    /// Throws InputError, naming the option, if there is none.
    int require(std::string_view field) const;

    /// The unit in a column's heading.
    const Unit* unit(std::string_view field, int column) const;

    /// Whether the column's values are such as only this field has.
    bool betrays(std::string_view field, int column) const;

    /// Leaves a field, or one of its columns, unused after all.
    void give_up(std::string_view field, Column column = std::nullopt);

    /// Throws InputError for a column that may change the answer. Otherwise notes the columns that
    /// were taken by their words, and those that are ignored.
    void settle(Notes& notes) const;

    /// `settle it with the node_columns option: demand=COLUMN takes it, ...`
    std::string advice(std::string_view field, int column) const;
    const std::string& option() const { return fields_.option(); }

  private:
    struct Taken {
        std::vector<int> columns;
        bool by_name = false;  ///< The first of them.
    };

    void take(const Field& field, int column, bool by_name);
    void take_by_name(const Field& field);
    void take_by_words(const Field& field);
    bool is_settled(std::string_view topic) const;
    bool looks_like(const Field& field, int column) const;
    bool fits(const Field& field, int column) const;

    const Table& table_;
    const Fields& fields_;
    std::map<std::string_view, Taken> taken_;
    std::vector<bool> used_;  ///< Per column.
};

}  // namespace gridmend

#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/columns/columns.hpp"
#include "formats/id_index.hpp"
#include "network/network.hpp"

namespace gridmend {

/// Finds the component that each row of a list names: by its id, or a line by its two ends.
class ComponentFinder {
  public:
    /// Settles which of the "id" columns is meant. Throws InputError if the table has neither that
    /// nor "from" and "to".
    ComponentFinder(const Table& table, Columns& columns, const Network& network);

    /// Whether the row names anything in the network.
    bool names_something(int row) const;

    /// Throws InputError unless the row names just one component.
    int find(int row);

    /// The cell to blame for a row.
    Cell cell(int row) const;

    /// Of the ids that were not written as the network has them.
    void add_notes(Notes& notes) const;

  private:
    void choose_id_column(Columns& columns);
    int find_by_id(const Cell& id);
    int find_by_ends(int row) const;
    std::vector<int> lines_between(int row) const;

    const Table& table_;
    const Network& network_;
    IdIndex components_;
    IdIndex nodes_;
    IdIndex kindless_;                               ///< Nodes and links that are no components.
    std::multimap<std::pair<int, int>, int> lines_;  ///< Components, by their ends in order.
    Column id_;
    Column from_;
    Column to_;
    LooseMatches loose_;
};

}  // namespace gridmend

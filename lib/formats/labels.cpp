#include <fmt/format.h>

#include <utility>

#include "formats/columns/columns.hpp"
#include "formats/id_index.hpp"
#include "formats/network_reader.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/table_reader.hpp"
#include "formats/tables/network_fields.hpp"

namespace gridmend {

void read_labels(InputFiles& files, const std::filesystem::path& file, LoadedNetwork& loaded) {
    const Fields fields = node_list_fields();
    Table table = read_sheet(files, file, fields.header_test(), "groups labels places")
                      .table(fields.header_test());
    const int id = Columns(table, fields).require("id");
    IdIndex nodes;
    for (const Node& node : loaded.network.nodes()) nodes.add(node.id);
    drop_remarks(
        table, [&](int row) { return nodes.find(table.cell(row, id).text()).has_value(); },
        loaded.notes);
    std::vector<int> lines(loaded.network.nodes().size());
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, id);
        const std::optional<int> node = nodes.find(cell.id());
        if (!node) cell.fail("is not a node of the network" + nodes.suggest(cell.text()));
        if (const int line = std::exchange(lines[*node], table.where(row).line))
            cell.fail(fmt::format("is already on line {}", line));
        for (int column = 0; column < table.header().size(); ++column) {
            if (column == id || table.header()[column].empty()) continue;
            std::vector<std::string>& labels = loaded.labels[table.header()[column]];
            labels.resize(lines.size());
            labels[*node] = table.cell(row, column).text();
        }
    }
}

}  // namespace gridmend

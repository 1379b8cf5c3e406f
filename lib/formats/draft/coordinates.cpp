#include <fmt/core.h>

#include "formats/csv.hpp"
#include "formats/draft/steps.hpp"
#include "formats/opendss/tokens.hpp"
#include "formats/tables/fields.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

std::vector<BusPosition> read_table(Draft& draft, const Table& table, const Fields& fields) {
    const int id = table.column(fields.names("id"));
    const PositionColumns columns(table, fields);
    draft.in_degrees = columns.in_degrees();
    std::vector<BusPosition> rows;
    for (int row = 0; row < table.rows(); ++row) {
        if (const auto position = columns.read(row)) {
            rows.push_back({table.cell(row, id).id(), *position});
        }
    }
    return rows;
}

}  // namespace

void read_coordinates(Draft& draft, InputFiles& files, const std::filesystem::path& file) {
    const std::string text = read_text(files, file);
    const Fields fields = node_fields({});
    draft.in_degrees = false;
    const std::vector<BusPosition> rows =
        has_header(text, fields.all_names(), 3)
            ? read_table(draft, parse_csv(text, file.string(), fields.all_names()), fields)
            : parse_bus_positions(text, file.string());

    for (Node& node : draft.nodes) node.position.reset();
    const IdIndex nodes = draft.node_index();
    std::vector<std::string> unknown;
    for (const BusPosition& row : rows) {
        if (const std::optional<int> node = nodes.find(row.bus)) {
            draft.nodes[*node].position = row.position;
        } else {
            unknown.push_back(row.bus);
        }
    }
    if (unknown.size() == rows.size()) {
        throw InputError({file.string()}, "no row has the id of a node, then its x and y");
    }
    if (unknown.empty()) return;
    draft.warnings.push_back(
        fmt::format("skipped the coordinates of {}", some_of(unknown, "unknown node")));
}

}  // namespace gridmend

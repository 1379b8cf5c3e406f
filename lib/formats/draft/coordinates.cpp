#include <fmt/format.h>

#include "formats/columns/positions.hpp"
#include "formats/draft/steps.hpp"
#include "formats/gis/geos.hpp"
#include "formats/opendss/tokens.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/table_reader.hpp"
#include "formats/tables/network_fields.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

std::vector<BusPosition> positions_in_table(Draft& draft, Table table, const Fields& fields) {
    const Columns columns(table, fields);
    const int id = columns.require("id");
    const PositionColumns positions(table, columns);
    const Column geometry = columns["geometry"];
    if (!table.drawn && !positions.present() && geometry) draw_from_wkt(table, *geometry);
    const IdIndex nodes = draft.node_index();
    drop_remarks(
        table, [&](int row) { return nodes.find(table.cell(row, id).text()).has_value(); },
        draft.notes);
    draft.in_degrees = !table.drawn && positions.in_degrees();
    draft.crs = table.crs;
    std::vector<BusPosition> rows;
    for (int row = 0; row < table.rows(); ++row) {
        if (const auto position = table.drawn ? table.shape(row).point : positions.read(row)) {
            rows.push_back({table.cell(row, id).id(), *position});
        }
    }
    return rows;
}

std::vector<BusPosition> positions_in_sheet(Draft& draft, const Sheet& sheet,
                                            const Fields& fields) {
    const auto* const text = std::get_if<std::string>(&sheet.content);
    const bool in_one_column = sheet.shows(fields.header_test("geometry")) > 0 ||
                               sheet.shows(fields.header_test("location")) > 0;
    if (text != nullptr && sheet.shows(fields.header_test()) < (in_one_column ? 2 : 3)) {
        return parse_bus_positions(*text, sheet.name);
    }
    return positions_in_table(draft, sheet.table(fields.header_test()), fields);
}

}  // namespace

void read_coordinates(Draft& draft, InputFiles& files, const std::filesystem::path& file) {
    const Fields fields = node_list_fields();
    draft.in_degrees = false;
    draft.crs.clear();
    const std::vector<BusPosition> rows = positions_in_sheet(
        draft, read_sheet(files, file, fields.header_test(), "coordinates coords positions"),
        fields);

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

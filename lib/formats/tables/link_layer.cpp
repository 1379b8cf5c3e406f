#include <fmt/core.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/tables/fields.hpp"
#include "formats/tables/layers.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "network/geography.hpp"

namespace gridmend {

namespace {

bool is_closed(const Cell& status) {
    const std::string word = name_key(status.text());
    if (status.missing()) return true;
    if (is_among(word, "closed close nc normallyclosed inservice active")) return true;
    if (is_among(word, "open opened normallyopen outofservice inactive")) return false;
    try {
        return status.boolean();
    } catch (const InputError&) {
        status.fail("is not closed or open" + suggestion(status.text(), {"closed", "open"}));
    }
}

/// The unit at the end of a column's name, as in "Length (ft)" or "lengthkm".
std::optional<double> km_per_unit_in(const std::string& name) {
    const std::string lowered = lower(name);
    const std::vector<std::string_view> words = split(lowered, " _-.()[]");
    if (words.empty()) return std::nullopt;
    std::string_view unit = words.back();
    if (unit.starts_with("length")) unit.remove_prefix(std::string_view("length").size());
    return km_per(unit);
}

void read_lengths(std::vector<DraftLink>& links, const Layer& layer, Column column) {
    const auto km = column ? km_per_unit_in(layer.table.header()[*column]) : std::nullopt;
    const bool on_the_map = within_degrees(layer.shapes);
    for (int row = 0; row < layer.table.rows(); ++row) {
        if (const Cell cell = layer.table.cell(row, column); !cell.missing()) {
            const double length = cell.number_within(0, limits::quantity);
            (km ? links[row].length_km : links[row].bare_length) = length * km.value_or(1);
        } else if (!layer.shapes.empty() && !layer.shapes[row].empty() && on_the_map) {
            const Shape& shape = layer.shapes[row];
            double length = 0;
            for (std::size_t i = 1; i < shape.size(); ++i) {
                length += great_circle_km(shape[i - 1], shape[i]);
            }
            links[row].length_km = length;
        }
    }
}

std::vector<DraftLink> read_rows(const Layer& layer, const Fields& fields) {
    const Table& table = layer.table;
    const Column id = fields.find(table, "id");
    const Column kind = fields.find(table, "kind");
    const Column type = fields.find(table, "type");
    const Column status = fields.find(table, "status");
    const Column open = fields.find(table, "open");
    std::unordered_map<std::string, int> line_of;
    std::vector<DraftLink> links(table.rows());
    for (int row = 0; row < table.rows(); ++row) {
        const auto cell = [&](Column column) { return table.cell(row, column); };
        DraftLink& link = links[row];
        const bool unnamed = !id || (!layer.shapes.empty() && cell(id).text().empty());
        link.id = unnamed ? fmt::format("link.{}", row + 1) : cell(id).id();
        if (const auto [first, is_new] = line_of.emplace(link.id, table.where(row).line); !is_new) {
            cell(id).fail(fmt::format("is a duplicate of the id on line {}", first->second));
        }
        if (!cell(kind).missing()) link.kind = lower(cell(kind).id());
        link.type = cell(type).text();
        link.closed = is_closed(cell(status)) && !cell(open).boolean();
    }
    read_lengths(links, layer, fields.find(table, "length"));
    return links;
}

/// With no node table, an end that is new makes a node.
int find_end(Draft& draft, IdIndex& nodes, const Cell& cell, bool has_nodes) {
    if (const std::optional<int> node = nodes.find(cell.id())) return *node;
    if (has_nodes) {
        const std::string file = std::filesystem::path(draft.file).filename();
        cell.fail("is not in " + file + nodes.suggest(cell.text()));
    }
    nodes.add(cell.text());
    draft.nodes.emplace_back().id = cell.text();
    return static_cast<int>(draft.nodes.size()) - 1;
}

void join_by_id(Draft& draft, const Layer& layer, const Fields& fields, bool has_nodes) {
    const Table& table = layer.table;
    const int from = fields.require(table, "from");
    const int to = fields.require(table, "to");
    if (from == to) throw InputError(table.header_location(), table.lacks("to"));
    IdIndex nodes = draft.node_index();
    std::vector<std::string> idle;
    for (int row = 0; row < table.rows(); ++row) {
        DraftLink& link = draft.links[row];
        link.from = find_end(draft, nodes, table.cell(row, from), has_nodes);
        link.to = find_end(draft, nodes, table.cell(row, to), has_nodes);
        if (link.from == link.to) idle.push_back(link.id);
        if (has_nodes || layer.shapes.empty() || layer.shapes[row].empty()) continue;
        draft.nodes[link.from].position = layer.shapes[row].front();
        draft.nodes[link.to].position = layer.shapes[row].back();
    }
    if (idle.empty()) return;
    draft.warnings.push_back(
        fmt::format("{}: both ends are one node for {}", table.file(), some_of(idle, "link")));
}

}  // namespace

void read_links(Draft& draft, const Layer& layer, bool has_nodes, const NetworkOptions& options) {
    const Fields fields = link_fields(options.link_columns);
    if (!layer.shapes.empty() && !has_nodes) draft.in_degrees = within_degrees(layer.shapes);
    if (layer.shapes.empty() || fields.find(layer.table, "to")) {
        draft.links = read_rows(layer, fields);
        join_by_id(draft, layer, fields, has_nodes);
    } else {
        join_by_geometry(draft, read_rows(layer, fields), layer.shapes);
    }
}

}  // namespace gridmend

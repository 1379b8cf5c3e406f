#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "formats/tables/fields.hpp"
#include "formats/tables/layers.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr double lowest_vs30 = 50;  // m/s: softer than any ground, so probably in km/s.
constexpr double highest_vs30 = 5000;

bool is_source_type(const std::string& type, bool generators_listed) {
    const std::string key = name_key(type);
    for (const char* word : {"*gate*station*", "*source*", "*supply*", "*plant*", "*generat*",
                             "*slack*", "*swing*", "ref", "reference"}) {
        if (matches_wildcard(word, key)) return true;
    }
    return key == "pv" && !generators_listed;
}

void read_rows(Draft& draft, const Layer& layer, const Fields& fields) {
    const Table& table = layer.table;
    const Column id = layer.shapes.empty() ? fields.require(table, "id") : fields.find(table, "id");
    const Column kind = fields.find(table, "kind");
    const Column type = fields.find(table, "type");
    const Column source = fields.find(table, "source");
    const Column weight = fields.find(table, "weight");
    const Column kv = fields.find(table, "kv");
    const Column vs30 = fields.find(table, "vs30");
    std::unordered_map<std::string, int> line_of;
    for (int row = 0; row < table.rows(); ++row) {
        const auto cell = [&](Column column) { return table.cell(row, column); };
        DraftNode& node = draft.nodes.emplace_back();
        const bool unnamed = !layer.shapes.empty() && cell(id).text().empty();
        node.id = unnamed ? fmt::format("node.{}", row + 1) : cell(id).id();
        if (const auto [first, is_new] = line_of.emplace(node.id, table.where(row).line); !is_new) {
            cell(id).fail(fmt::format("is a duplicate of the id on line {}", first->second));
        }
        if (!cell(kind).missing()) node.kind = lower(cell(kind).id());
        node.type = cell(type).text();
        node.source = cell(source).boolean();
        if (!cell(weight).missing()) node.weight = cell(weight).number_within(0, limits::quantity);
        if (!cell(kv).missing()) node.kv = cell(kv).number();
        if (!cell(vs30).missing()) node.vs30 = cell(vs30).number_within(lowest_vs30, highest_vs30);
    }
}

void read_positions(Draft& draft, const Layer& layer, const Fields& fields) {
    if (!layer.shapes.empty()) {
        draft.in_degrees = within_degrees(layer.shapes);
        for (int row = 0; row < layer.table.rows(); ++row) {
            if (!layer.shapes[row].empty()) draft.nodes[row].position = layer.shapes[row].front();
        }
        return;
    }
    const PositionColumns columns(layer.table, fields);
    draft.in_degrees = columns.in_degrees();
    for (int row = 0; row < layer.table.rows(); ++row)
        draft.nodes[row].position = columns.read(row);
}

void mark_generators(Draft& draft, const Table& table) {
    const int bus = table.column({"bus", "bus id", "gen bus", "node", "node id", "id"});
    const Column capacity = table.find_column({"pmax mw", "pmax", "max p mw", "p nom", "capacity"});
    const Column status = table.find_column({"in service", "gen status"});
    const IdIndex nodes = draft.node_index();
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, bus);
        const std::optional<int> node = nodes.find(cell.id());
        if (!node) cell.fail("is not in " + draft.file + nodes.suggest(cell.text()));
        const Cell most = table.cell(row, capacity);
        if (!most.missing() && most.number() <= 0) continue;  // A synchronous condenser.
        if (!status || table.cell(row, status).boolean()) draft.nodes[*node].source = true;
    }
    draft.notes.push_back("took the buses of the generators in " + table.file() + " as sources");
}

void mark_source_types(Draft& draft, bool generators_listed) {
    std::vector<std::string> types;
    for (DraftNode& node : draft.nodes) {
        if (node.source || !is_source_type(node.type, generators_listed)) continue;
        node.source = true;
        if (std::count(types.begin(), types.end(), node.type) == 0 && types.size() < 100) {
            types.push_back(node.type);
        }
    }
    if (types.empty()) return;
    draft.notes.push_back(fmt::format("took the nodes of {} as sources", some_of(types, "type")));
}

/// Network-flow tables have one column, with supply above zero and demand below, that sums to zero.
bool is_a_balance(const std::vector<DraftLoad>& loads) {
    double sum = 0;
    double size = 0;
    for (const DraftLoad& load : loads) {
        sum += load.demand;
        size += std::abs(load.demand);
    }
    return std::abs(sum) < 0.01 * size;
}

void read_demand(Draft& draft, const Table& table, int column, bool sources_stated) {
    const std::string& name = table.header()[column];
    const bool in_mw = matches_wildcard("*mw*", name) || name_key(name) == "pd";
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, column);
        if (cell.missing()) continue;
        const double value = cell.number();
        draft.loads.push_back({row, value * (in_mw ? 1000 : 1)});
    }
    const auto supplies = [&](const DraftLoad& load) {
        return load.demand <= 0 || draft.nodes[load.node].source;
    };
    if (!sources_stated && is_a_balance(draft.loads) &&
        std::all_of(draft.loads.begin(), draft.loads.end(), supplies)) {
        for (DraftLoad& load : draft.loads) load.demand = std::max(0.0, -load.demand);
        draft.notes.push_back(
            fmt::format("took {} as supply where positive and demand where negative", quote(name)));
        return;
    }
    for (const DraftLoad& load : draft.loads) {
        // In a power-flow table, a negative load is small generation.
        if (load.demand < 0 && !in_mw) table.cell(load.node, column).fail("is negative");
    }
    if (name_key(name) == "demand") return;
    draft.notes.push_back(
        fmt::format("took {} as the demand{}", quote(name), in_mw ? ", from MW to kW" : ""));
}

}  // namespace

void read_nodes(Draft& draft, const Layer& layer, const Table* generators,
                const NetworkOptions& options) {
    const Fields fields = node_fields(options.node_columns);
    read_rows(draft, layer, fields);
    read_positions(draft, layer, fields);
    const bool sources_stated = fields.find(layer.table, "source").has_value();
    if (generators && (!sources_stated || !options.generators.empty())) {
        mark_generators(draft, *generators);
    }
    if (!sources_stated) mark_source_types(draft, generators != nullptr);
    if (const Column demand = fields.find(layer.table, "demand")) {
        read_demand(draft, layer.table, *demand, sources_stated);
    }
}

}  // namespace gridmend

#include "formats/tables/layers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "formats/tables/fields.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// The kind that a type's words point to, as "Gate Station" does to a substation.
std::optional<std::string> kind_of_type(const std::string& type) {
    constexpr std::pair<const char*, const char*> kinds[] = {
        {"*station*", "substation"},        {"*plant*", "substation"},
        {"*transmission*", "transmission"}, {"*tower*", "transmission"},
        {"*distribution*", "distribution"}, {"*pole*", "distribution"}};
    for (const auto& [pattern, kind] : kinds) {
        if (matches_wildcard(pattern, type)) return kind;
    }
    return std::nullopt;
}

void guess_kinds(Draft& draft) {
    assign_kinds_by_voltage(draft);
    for (DraftNode& node : draft.nodes) node.kind = kind_of_type(node.type).value_or(node.kind);
    for (DraftLink& link : draft.links) {
        link.kind = link.type == "contact" ? "" : kind_of_type(link.type).value_or(link.kind);
    }
    draft.notes.emplace_back(
        "with no \"kind\" column, took kinds from types and voltages; the kinds option changes "
        "them");
}

void note_unused_columns(Draft& draft, const Table& table, const Fields& fields) {
    const std::vector<std::string> unused = fields.unused(table);
    if (unused.empty()) return;
    draft.notes.push_back(fmt::format("ignored {} of {}", some_of(unused, "column"), table.file()));
}

/// Such a node is often no node at all, but a row of totals or a remark under the table.
void warn_of_lone_nodes(Draft& draft) {
    std::vector<bool> linked(draft.nodes.size());
    for (const Link& link : draft.links) linked[link.from] = linked[link.to] = true;
    std::vector<std::string> lone;
    for (std::size_t node = 0; node < linked.size(); ++node) {
        if (!linked[node] && !draft.nodes[node].source) lone.push_back(draft.nodes[node].id);
    }
    if (lone.empty()) return;
    draft.warnings.push_back(
        fmt::format("{}: no link reaches {}", draft.file, some_of(lone, "node")));
}

/// The first link that can be damaged and has the id of a node that can.
const Link* clashing_link(const Draft& draft) {
    std::unordered_set<std::string_view> ids;
    for (const Node& node : draft.nodes) {
        if (!node.kind.empty()) ids.insert(node.id);
    }
    for (const Link& link : draft.links) {
        if (!link.kind.empty() && ids.contains(link.id)) return &link;
    }
    return nullptr;
}

void refuse_clash(const Draft& draft, const Table& links, Column id, const std::string& clash) {
    for (int row = 0; row < links.rows(); ++row) {
        if (links.cell(row, id).text() != clash) continue;
        links.cell(row, id).fail("is a duplicate of a component's id in " + draft.file);
    }
}

}  // namespace

bool within_degrees(const std::vector<Shape>& shapes) {
    const auto possible = [](Position p) {
        return std::abs(p.lon) <= 180 && std::abs(p.lat) <= 90;
    };
    return std::all_of(shapes.begin(), shapes.end(), [&](const Shape& shape) {
        return std::all_of(shape.begin(), shape.end(), possible);
    });
}

Draft draft_from_layers(const Layer* nodes, const Layer& links, const Table* generators,
                        const NetworkOptions& options) {
    Draft draft{.file = (nodes ? *nodes : links).table.file()};
    if (nodes) read_nodes(draft, *nodes, generators, options);
    read_links(draft, links, nodes != nullptr, options);

    const Fields of_nodes = node_fields(options.node_columns);
    const Fields of_links = link_fields(options.link_columns);
    if (nodes) note_unused_columns(draft, nodes->table, of_nodes);
    note_unused_columns(draft, links.table, of_links);
    warn_of_lone_nodes(draft);

    const bool kinds_stated =
        of_links.find(links.table, "kind") || (nodes && of_nodes.find(nodes->table, "kind"));
    if (!kinds_stated) guess_kinds(draft);
    if (const Link* clash = clashing_link(draft)) {
        if (kinds_stated) {
            refuse_clash(draft, links.table, of_links.find(links.table, "id"), clash->id);
        }
        for (Link& link : draft.links) link.id.insert(0, "link.");
        draft.notes.emplace_back("put \"link.\" before the links' ids, since nodes have the same");
    }
    return draft;
}

}  // namespace gridmend

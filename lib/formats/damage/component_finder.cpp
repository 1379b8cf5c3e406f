#include "formats/damage/component_finder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace gridmend {

ComponentFinder::ComponentFinder(const Table& table, Columns& columns, const Network& network)
    : table_(table), network_(network), from_(columns["from"]), to_(columns["to"]) {
    for (int i = 0; i < std::ssize(network.components()); ++i)
        components_.add(network.component_id(i));
    for (const Node& node : network.nodes()) {
        if (node.kind.empty()) kindless_.add(node.id);
    }
    for (const Link& link : network.links()) {
        if (link.kind.empty()) kindless_.add(link.id);
    }
    choose_id_column(columns);
    if (!from_ || !to_) {
        from_ = to_ = std::nullopt;
        columns.give_up("from");
        columns.give_up("to");
        id_ = columns.require("id");
        return;
    }
    for (const Node& node : network.nodes()) nodes_.add(node.id);
    for (int i = 0; i < std::ssize(network.components()); ++i) {
        if (!network.components()[i].is_link) continue;
        const Link& link = network.links()[network.components()[i].index];
        lines_.emplace(std::minmax(link.from, link.to), i);
    }
}

/// A list may number its tickets under "ID", and name the component in another column.
void ComponentFinder::choose_id_column(Columns& columns) {
    const std::vector<int> candidates = columns.all("id");
    std::vector<int> naming;
    for (const int column : candidates) {
        for (int row = 0; row < table_.rows(); ++row) {
            if (!components_.find(table_.cell(row, column).text())) continue;
            naming.push_back(column);
            break;
        }
    }
    if (naming.size() > 1 && naming.front() != columns.by_name("id")) {
        throw InputError(
            table_.header_location(),
            fmt::format("both {} and {} may name the component; {}",
                        quote(table_.header()[naming[0]]), quote(table_.header()[naming[1]]),
                        columns.advice("id", naming[0])));
    }
    id_ = !naming.empty() ? naming.front() : from_ && to_ ? std::nullopt : columns["id"];
    for (const int column : candidates) {
        if (column != id_) columns.give_up("id", column);
    }
}

bool ComponentFinder::names_something(int row) const {
    const std::string& id = table_.cell(row, id_).text();
    return components_.find(id) || kindless_.find(id) ||
           nodes_.find(table_.cell(row, from_).text()) || nodes_.find(table_.cell(row, to_).text());
}

Cell ComponentFinder::cell(int row) const {
    return table_.cell(row, from_ && table_.cell(row, id_).text().empty() ? from_ : id_);
}

int ComponentFinder::find(int row) {
    const Cell id = table_.cell(row, id_);
    if (from_ && id.text().empty()) return find_by_ends(row);
    const int component = find_by_id(id);
    const std::vector<int> lines = lines_between(row);
    if (network_.components()[component].is_link && !lines.empty() &&
        std::ranges::count(lines, component) == 0) {
        id.fail("is not the line between this row's two ends; that is " +
                quote(network_.component_id(lines.front())));
    }
    return component;
}

int ComponentFinder::find_by_id(const Cell& id) {
    if (const std::optional<int> component = components_.find_spelled(id.id())) return *component;
    const std::optional<int> component = components_.find(id.text());
    // Bus 5 is not line.5, though in OpenDSS a line is often named after the bus that it feeds.
    if (kindless_.find(id.text()) && (!component || parse_number(id.text()))) {
        id.fail("has no kind in the network, so it cannot be damaged" +
                (component ? "; for " + quote(network_.component_id(*component)) + ", write that"
                           : ""));
    }
    if (!component) id.fail("is not a component of the network" + components_.suggest(id.text()));
    loose_.add(id.text(), network_.component_id(*component));
    return *component;
}

int ComponentFinder::find_by_ends(int row) const {
    for (const Column column : {from_, to_}) {
        const Cell end = table_.cell(row, column);
        if (!nodes_.find(end.id()))
            end.fail("is not a node of the network" + nodes_.suggest(end.text()));
    }
    const std::vector<int> lines = lines_between(row);
    if (lines.size() == 1) return lines.front();
    const Cell to = table_.cell(row, to_);
    const std::string from = quote(table_.cell(row, from_).text());
    if (lines.empty())
        to.fail(fmt::format("is joined to {} by no single line that can be damaged", from));
    std::vector<std::string> ids;
    ids.reserve(lines.size());
    for (const int line : lines) ids.push_back(network_.component_id(line));
    to.fail(fmt::format("is joined to {} by {}; name one in an \"id\" column", from,
                        some_of(ids, "line")));
}

std::vector<int> ComponentFinder::lines_between(int row) const {
    const std::optional<int> from = nodes_.find(table_.cell(row, from_).text());
    const std::optional<int> to = nodes_.find(table_.cell(row, to_).text());
    std::vector<int> lines;
    if (!from || !to) return lines;
    for (auto [line, end] = lines_.equal_range(std::minmax(*from, *to)); line != end; ++line) {
        lines.push_back(line->second);
    }
    return lines;
}

void ComponentFinder::add_notes(Notes& notes) const { loose_.add_note(table_.file(), notes); }

}  // namespace gridmend

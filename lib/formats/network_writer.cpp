#include "formats/network_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/csv.hpp"

namespace gridmend {

namespace {

/// The shortest text that reads back as the same number.
std::string number(std::optional<double> value) { return value ? fmt::format("{}", *value) : ""; }

}  // namespace

std::string nodes_csv(const Network& network) {
    const std::vector<Node>& nodes = network.nodes();
    const auto any = [&](auto has) { return std::any_of(nodes.begin(), nodes.end(), has); };
    const bool placed = any([](const Node& node) { return node.position.has_value(); });
    const bool has_vs30 = any([](const Node& node) { return node.vs30.has_value(); });
    const bool weighted = any([](const Node& node) { return node.weight != 1; });

    std::string text = fmt::format("id,kind,source,demand{}{}{}\n", placed ? ",lon,lat" : "",
                                   has_vs30 ? ",vs30" : "", weighted ? ",weight" : "");
    for (const Node& node : nodes) {
        std::vector cells = {csv_text(node.id), csv_text(node.kind), number(node.source),
                             number(node.demand)};
        if (placed) {
            cells.push_back(node.position ? number(node.position->lon) : "");
            cells.push_back(node.position ? number(node.position->lat) : "");
        }
        if (has_vs30) cells.push_back(number(node.vs30));
        if (weighted) cells.push_back(number(node.weight));
        text += csv_line(cells);
    }
    return text;
}

std::string links_csv(const Network& network) {
    std::string text = "id,from,to,kind,status,length_km\n";
    for (const Link& link : network.links()) {
        text += csv_line({csv_text(link.id), csv_text(network.nodes()[link.from].id),
                          csv_text(network.nodes()[link.to].id), csv_text(link.kind),
                          link.closed ? "closed" : "open", number(link.length_km)});
    }
    return text;
}

}  // namespace gridmend

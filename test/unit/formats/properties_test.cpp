// Random networks, written in each format in random styles, must read back as they were made.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rapidcheck.h>

#include "formats/csv.hpp"
#include "formats/text.hpp"
#include "in_memory.hpp"
#include "network/summary.hpp"

namespace gridmend::test {
namespace {

int any_below(std::size_t bound) {
    return *rc::gen::resize(100, rc::gen::inRange(0, static_cast<int>(bound)));
}

std::string any_of(const std::vector<std::string>& choices) {
    return choices[any_below(choices.size())];
}

/// Nodes "1" to "n", each joined to an earlier one, with the source first. Demand is in sixteenths,
/// which every format holds exactly.
Network any_tree() {
    std::vector<Node> nodes = {{"1", "substation", true}};
    std::vector<Link> links;
    for (int node = 1, size = 2 + any_below(12); node < size; ++node) {
        nodes.push_back({std::to_string(node + 1), "", false, any_below(1000) + 0.0625});
        links.push_back({fmt::format("line.{}", node), any_below(node), node, "distribution",
                         any_below(5) > 0, 0.25 * (1 + 2 * any_below(9))});
    }
    return {nodes, links};
}

/// Demand and connections, which all formats have.
std::string topology_of(const Network& network) {
    std::map<std::string, std::string> nodes;
    for (const Node& node : network.nodes()) {
        nodes[node.id] = fmt::format("{}{:.4f}", node.source ? "source " : "", node.demand);
    }
    for (const Link& link : network.links()) {
        nodes[network.nodes()[link.to].id] +=
            fmt::format(" {} from {}", link.closed, network.nodes()[link.from].id);
    }
    std::string text;
    for (const auto& [id, description] : nodes) text += fmt::format("{}: {}\n", id, description);
    return text;
}

/// A clean table as a spreadsheet in some locale might save it.
std::string resaved(std::string_view clean) {
    const std::string delimiter = any_of({",", ";", "\t"});
    const std::string line_end = any_of({"\n", "\r\n", "\r"});
    const bool decimal_comma = delimiter != "," && any_below(2) == 1;
    std::string text = any_of({"", "\ufeff"}) + any_of({"", "Our network, 2024" + line_end});
    for (bool header = true; !clean.empty(); header = false) {
        text += header ? "Remark" : any_of({"", "\"a, \"\"b\"\"; c\""});
        for (std::string row = std::string(take_line(clean)) + ','; !row.empty();) {
            std::string cell = row.substr(0, row.find(','));
            row.erase(0, cell.size() + 1);
            if (decimal_comma && parse_number(cell))
                std::replace(cell.begin(), cell.end(), '.', ',');
            if (header && any_below(2) == 1) cell[0] = static_cast<char>(std::toupper(cell[0]));
            text += delimiter;
            text += fmt::format(fmt::runtime(any_of({"{}", " {} ", "\"{}\""})), cell);
        }
        text += line_end;
        text += any_of({"", line_end, delimiter + line_end});
    }
    return text;
}

std::string as_opendss(const Network& network) {
    std::string text =
        any_of({"New Circuit.c bus1=1 basekv=12\n", "new object=circuit.c\n~ 1 12\n"});
    for (const Link& link : network.links()) {
        text += fmt::format(
            fmt::runtime(any_of({"New {} bus1={} bus2={}\n", "NEW \"{}\" {}.1.2.3, {} ! note\r\n",
                                 "new {}\n// note\n  ~ Bus1 = {}\nmore bus2=({})\n"})),
            link.id, link.from + 1, link.to + 1);
        if (!link.closed) text += fmt::format("Open {} {}\n", link.id, any_of({"", "1", "term=2"}));
        text += fmt::format(fmt::runtime(any_of({"New Load.{0} bus1={0} kW={1}\n",
                                                 "New Load.{0} 1 {0}.2 7.2 ({1} 2 * 2 /)\n",
                                                 "New Load.{0} bus={0} pf=1\nLoad.{0}.kva={1}\n"})),
                            link.to + 1, network.nodes()[link.to].demand);
    }
    return text;
}

std::string as_matpower(const Network& network) {
    const auto row_end = [] { return any_of({";\n", "\n", "; ", "; % note ]\r\n"}); };
    const bool in_kw = any_below(2) == 1;
    std::string text = "function mpc = tree\nmpc.gen = [1 0 0 0 0 1 100 1 10];\nmpc.bus = [\n";
    for (const Node& node : network.nodes()) {
        text += fmt::format("{0}{1}1{1}{2}{1}-1 0 0 1 1 0 12{3}", node.id,
                            any_of({" ", "\t", ", ", " ...\n"}), node.demand / (in_kw ? 1 : 1000),
                            row_end());
    }
    text += "];\nmpc.branch = [";
    for (const Link& link : network.links()) {
        text += fmt::format("{} {} 0 0 0 0 0 0 0 0 {:d}{}", link.from + 1, link.to + 1, link.closed,
                            row_end());
    }
    return text + (in_kw ? "];\nmpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;" : "]");
}

std::string as_geojson(const Network& network) {
    const auto place = [](int node) {
        // On a parabola, so that no line runs through a third node.
        return fmt::format("[{}, {}]", 10 + node * 0.01, 50 + node * node * 0.01);
    };
    const bool by_id = any_below(2) == 1;
    std::vector<std::string> features;
    for (int index = 0; index < network.nodes().size(); ++index) {
        const Node& node = network.nodes()[index];
        features.push_back(fmt::format(
            R"({{"geometry": {{"type": "Point", "coordinates": {}}},
                "properties": {{"ID": {}, "source": {}, "demand": {}}}}})",
            place(index), node.id, node.source, node.demand));
    }
    for (const Link& link : network.links()) {
        features.insert(
            features.begin() + any_below(features.size()),
            fmt::format(
                R"({{"properties": {{{}"closed": {}}},
                            "geometry": {{"type": "LineString", "coordinates": [{}, {}]}}}})",
                by_id ? fmt::format(R"("from": {}, "to": "{}", )", link.from + 1, link.to + 1) : "",
                link.closed, place(link.from), place(link.to)));
    }
    return fmt::format(R"({{"type": "FeatureCollection", "features": [{}]}})",
                       fmt::join(features, ","));
}

TEST(Properties, ResavedTablesGiveTheSameNetwork) {
    EXPECT_TRUE(rc::check([] {
        const Network tree = any_tree();
        const Network read =
            from_tables(resaved(nodes_csv(tree)), resaved(links_csv(tree))).network;
        RC_ASSERT(as_text(read) == as_text(tree));
    }));
}

TEST(Properties, EveryFormatGivesTheSameTopology) {
    EXPECT_TRUE(rc::check([] {
        const Network tree = any_tree();
        const Texts files = {{"a.dss", as_opendss(tree)},
                             {"a.m", as_matpower(tree)},
                             {"a.geojson", as_geojson(tree)}};
        for (const auto& file : files) {
            RC_ASSERT(topology_of(read_from(files, file.first).network) == topology_of(tree));
        }
    }));
}

TEST(Properties, WrittenIdsAreNoFormulasAndReadBackUnchanged) {
    EXPECT_TRUE(rc::check([] {
        std::string id;
        for (int length = 1 + any_below(6); length > 0; --length) {
            id += any_of({"=", "+", "-", "@", "'", "\"", ",", ";", "a\tb", "c\nd", "1", "\u00e9"});
        }
        const std::string cell = csv_text(id);
        RC_ASSERT(std::string_view("=+-@").find(cell[cell[0] == '"']) == std::string_view::npos);
        const Network network({{id, "substation", true}, {"far"}},
                              {{id + id, 0, 1, "distribution"}});
        const Network read = from_tables(nodes_csv(network), links_csv(network)).network;
        RC_ASSERT(read.nodes()[0].id == id);
        RC_ASSERT(read.links()[0].id == id + id);
    }));
}

TEST(Properties, SpansChangeNoFigureButTheCounts) {
    EXPECT_TRUE(rc::check([] {
        const Network tree = any_tree();
        const NetworkOptions options{.close_ties = true, .span_m = 50.0 + any_below(2000)};
        const Network split = from_tables(nodes_csv(tree), links_csv(tree), options).network;
        double km = 0;
        for (const Link& link : tree.links()) km += link.length_km.value_or(0);
        RC_ASSERT(std::abs(summarise(split).line_km - km) < 1e-9);
        RC_ASSERT(summarise(split).loops == 0);
        RC_ASSERT(summarise(split).unreachable_demand == 0);
        for (const Link& link : split.links())
            RC_ASSERT(link.length_km <= options.span_m / 999.999);
    }));
}

TEST(Properties, DamagedFilesAreReadOrRefusedByName) {
    EXPECT_TRUE(rc::check([] {
        const Network tree = any_tree();
        Texts files = {{"a.dss", as_opendss(tree)},
                       {"a.m", as_matpower(tree)},
                       {"a.geojson", as_geojson(tree)},
                       {"a-nodes.csv", nodes_csv(tree)},
                       {"a-links.csv", links_csv(tree)}};
        for (auto& file : files) {
            file.second.replace(any_below(file.second.size()), any_below(20),
                                any_of({"", "\"", "[", ")", "=", "\n", "-", "1e999", "\xff", ","}));
        }
        for (const auto& file : files) {
            const std::string message = refusal([&] { read_from(files, file.first); });
            RC_ASSERT(message == "(accepted)" || message.starts_with("a.") ||
                      message.starts_with("a-"));
        }
    }));
}

}  // namespace
}  // namespace gridmend::test

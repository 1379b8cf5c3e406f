#include "formats/pandapower/pandapower.hpp"

#include "bus_models.hpp"
#include "formats/matpower/matpower.hpp"
#include "pandas_text.hpp"

namespace gridmend::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Frames = std::map<std::string, FrameRows>;

/// Buses 0 at 110 kV and 1, 2 and 7 at 20 kV, with the grid at 0, unless `frames` has others.
std::string net_with(Frames frames, const std::string& more = "") {
    frames.insert(
        {{"bus", {"vn_kv", "0|110", "1|20", "2|20", "7|20"}}, {"ext_grid", {"bus", "0|0"}}});
    return pandapower_json(frames, PandapowerLayout::current, more);
}

LoadedNetwork from_net(const std::string& text) {
    return read_model(read_pandapower, {{"n.json", text}}, "n.json");
}

TEST(Pandapower, EquipmentGoesByItsOwnNameOrElseItsIndex) {
    const Network network =
        from_net(
            net_with({{"bus",
                       {"name|vn_kv", R"(0|" Mill NaN "|20)", "1|null|20", R"(2|"twin"|20)",
                        R"(3|"twin"|20)", "4|1|20"}},
                      {"line", {"name|from_bus|to_bus", R"(5|"North"|0|1.0)", R"(9|""|0|4)"}}}))
            .network;
    EXPECT_THAT(node_rows(network),
                ElementsAre("Mill NaN substation source", "index 1", "2", "3", "1"));
    EXPECT_THAT(link_rows(network), ElementsAre("line.North Mill NaN>index 1 distribution",
                                                "line.9 Mill NaN>1 distribution"));
}

TEST(Pandapower, DemandComesFromEveryKindOfLoad) {
    const LoadedNetwork loaded = from_net(net_with(
        {{"load", {"bus|p_mw|scaling|in_service", "0|0|2|0.5|true", "1|0|9|1|false"}},
         {"asymmetric_load", {"bus|p_a_mw|p_b_mw|p_c_mw|scaling", "0|1|0.1|0.2|0.3|2"}},
         {"motor", {"bus|pn_mech_mw|loading_percent|efficiency_percent|scaling", "0|2|4|50|80|2"}},
         {"ward", {"bus|ps_mw|pz_mw", "0|7|1|0.5"}},
         {"xward", {"bus|ps_mw|pz_mw", "0|7|0.25|0"}},
         {"sgen", {"bus|p_mw", "0|1|9"}},
         {"storage", {"bus|p_mw", "0|1|9"}},
         {"dcline", {"from_bus|to_bus", "0|0|1"}}}));
    EXPECT_THAT(node_rows(loaded.network),
                ElementsAre("0 substation source 1000", "1 1200", "2 5000", "7 1750"));
    for (const char* note : {"1 xward as demand", "1 static generator", "1 storage", "1 DC line"}) {
        EXPECT_THAT(loaded.notes, mentions(note));
    }
}

TEST(Pandapower, SourcesAreGridsAndUnitsWithRealPower) {
    FrameRows buses = {"vn_kv|in_service", "6|20|false"};
    for (int bus = 0; bus < 6; ++bus) buses.push_back(fmt::format("{}|20|true", bus));
    const Network network =
        from_net(net_with({{"bus", buses},
                           {"ext_grid", {"bus|in_service", "0|0|false", "1|6|true"}},
                           {"gen",
                            {"bus|p_mw|max_p_mw|slack|in_service", "0|1|0|null|true|true",
                             "1|2|0|5|false|true", "2|3|1|null|false|true", "3|4|0|0|false|true",
                             "4|5|1|5|true|false"}}}))
            .network;
    EXPECT_THAT(node_rows(network),
                ElementsAre("6", "0", "1 substation source", "2 substation source",
                            "3 substation source", "4", "5"));
}

TEST(Pandapower, EachKindOfSwitchOpensItsOwnElement) {
    const Network network =
        from_net(
            net_with({{"line",
                       {"from_bus|to_bus|in_service", "0|1|2|true", "1|1|2|true", "2|2|7|false"}},
                      {"trafo", {"hv_bus|lv_bus", "0|0|1", "1|0|2"}},
                      {"trafo3w", {"hv_bus|mv_bus|lv_bus", "0|0|1|2"}},
                      {"impedance", {"from_bus|to_bus", "0|1|7"}},
                      {"switch",
                       {"bus|element|et|closed", R"(0|1|0|"l"|true)", R"(1|2|1|"l"|false)",
                        R"(2|1|0|"t"|false)", R"(3|1|0|"t3"|false)", R"(4|2|7|"b"|true)",
                        R"(5|1|2|"b"|false)"}}}))
            .network;
    EXPECT_THAT(link_rows(network),
                ElementsAre("line.0 1>2 distribution", "line.1 1>2 distribution open",
                            "line.2 2>7 distribution open", "trafo.0 0>1 substation open",
                            "trafo.1 0>2 substation", "impedance.0 1>7", "trafo3w.0/1 0>trafo3w.0",
                            "trafo3w.0/2 1>trafo3w.0 open", "trafo3w.0/3 2>trafo3w.0",
                            "switch.4 2>7", "switch.5 1>2 open"));
    EXPECT_EQ(node_rows(network).back(), "trafo3w.0 substation");
}

TEST(Pandapower, ParallelUnitsAreRedundancy) {
    const Network network =
        from_net(net_with({{"line", {"from_bus|to_bus|parallel|length_km", "0|1|2|2|1.5"}}}))
            .network;
    EXPECT_THAT(link_rows(network),
                ElementsAre("line.0 1>2 distribution", "line.0/2 1>2 distribution"));
    EXPECT_EQ(network.links()[1].length_km, 1.5);
}

TEST(Pandapower, Version1HasKilowattsAndNegativeGeneration) {
    const std::string text = pandapower_json({{"bus", {"vn_kv", "0|20", "1|20"}},
                                              {"ext_grid", {"bus"}},
                                              {"gen", {"bus|p_kw", "0|0|-500", "1|1|0"}},
                                              {"load", {"bus|p_kw", "0|1|30"}},
                                              {"ward", {"bus|ps_kw|pz_kw", "0|1|10|2"}}},
                                             PandapowerLayout::columns);
    EXPECT_TRUE(looks_like_pandapower(text));
    EXPECT_THAT(node_rows(from_net(text).network), ElementsAre("0 substation source", "1 42"));
}

std::string geodata_frame(const std::string& point, const std::string& crs) {
    return R"("bus_geodata":{"_class":"GeoDataFrame","crs":)" + crs + R"(,"_object":)" +
           json_string(R"({"type":"FeatureCollection","features":[{"id":"1","properties":)"
                       R"({"x":5,"y":5},"geometry":)" +
                       point + "}]}") +
           "},";
}

TEST(Pandapower, PositionsComeInThreeLayouts) {
    const std::string point = R"({"type":"Point","coordinates":[7.81,48.43]})";
    for (const std::string& text :
         {net_with({{"bus", {"vn_kv|geo", "0|20|null", "1|20|" + json_string(point)}}}),
          net_with({{"bus_geodata", {"x|y|coords", "99|1|1|null", "1|7.81|48.43|null"}}}),
          net_with({}, geodata_frame(point, "null"))}) {
        const Position position = from_net(text).network.nodes()[1].position.value_or(Position());
        EXPECT_EQ(position.lon, 7.81);
        EXPECT_EQ(position.lat, 48.43);
    }
}

TEST(Pandapower, RefusesByTableRowAndCause) {
    const std::pair<std::string, std::string> cases[] = {
        {net_with({{"load", {"bus|p_mw", "4|9|1"}}}),
         "n.json: in load 4, bus is \"9\", which is not in the bus table"},
        {net_with({{"load", {"bus|p_mw", "4|1|null"}}}), "in load 4, p_mw is missing"},
        {net_with({{"load", {"bus|p_mw", "4|1|1", "4|2|1"}}}), "has the index \"4\" twice"},
        {net_with({{"load", {"bus|p_mw", "4|1"}}}), "has a row that does not fit its columns"},
        {net_with({{"line", {"from_bus|to_bus|in_service", R"(0|1|2|"maybe")"}}}),
         "in_service is \"maybe\", which is not true or false"},
        {net_with({{"line", {"from_bus|to_bus|parallel", "0|1|2|1e9"}}}), "from 1 to 100"},
        {net_with({{"switch", {"bus|element|et|closed", R"(0|1|3|"l"|false)"}}}),
         "element is \"3\", which is not in the line table"},
        {net_with({{"switch", {"bus|element|et", R"(0|1|3|"x")"}}}), "is not b, l, t or t3"},
        {net_with({}, R"("line":{"_object":"{oops"},)"),
         "n.json: the line table is not valid JSON"},
        {"{\n\"bus\": }", "n.json:2: this is not valid JSON"},
        {std::string(65, '['), "limit of 64"},
        {R"({"type":"FeatureCollection"})", "this is not a pandapower network"}};
    for (const auto& one : cases) {
        EXPECT_THAT(refusal([&] { from_net(one.first); }), HasSubstr(one.second));
    }
}

TEST(Pandapower, IsToldFromOtherText) {
    EXPECT_TRUE(looks_like_pandapower("\n " + net_with({})));
    EXPECT_FALSE(looks_like_pandapower(
        R"({"type":"FeatureCollection","features":[{"properties":{"bus":1,"vn_kv":2,"ext_grid":1}}]})"));
    EXPECT_FALSE(looks_like_pandapower("name,\"pandapowerNet\"\n"));
}

using PublicPandapowerNets = WithData;

TEST_F(PublicPandapowerNets, OberrheinIsTwoRadialFeeders) {
    const Network network =
        read_public_model(read_pandapower, "pandapower/mv_oberrhein.json").network;
    const NetworkSummary summary = summarise(network);
    EXPECT_EQ(summary.connected_nodes, 179);
    EXPECT_EQ(network.links().size(), 181 + 2);
    EXPECT_EQ(summary.sources, 2);
    EXPECT_EQ(summary.ties, 6);
    EXPECT_EQ(summary.loops, 0);
    EXPECT_NEAR(summary.demand, 37116, 1e-6);
    EXPECT_NEAR(summary.line_km, 108.746, 1e-3);
    EXPECT_NEAR(named(network.nodes(), "Bus 0").position.value_or(Position()).lat, 48.4109, 1e-4);
}

TEST_F(PublicPandapowerNets, Rts24IsTheSameAsInMatpower) {
    const Network net =
        read_public_model(read_pandapower, "pandapower/case24_ieee_rts.json").network;
    const Network script = read_public_model(read_matpower, "matpower/case24_ieee_rts.m").network;
    EXPECT_THAT(node_rows(net), testing::UnorderedElementsAreArray(node_rows(script)));
    EXPECT_EQ(summarise(net).components_by_kind, summarise(script).components_by_kind);
    EXPECT_EQ(summarise(net).loops, 11);
    EXPECT_FALSE(net.nodes()[0].position) << "Its coordinates are a drawing.";
}

}  // namespace
}  // namespace gridmend::test

// Tables as people keep them. Most describe one town: a source, then demands of 30 and 12.

#include <fmt/format.h>

#include "in_memory.hpp"
#include "network/summary.hpp"

namespace gridmend::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string town_nodes = "id,source,demand\ns,1,0\na,0,30\nb,0,12\n";
const std::string town_links = "from,to\ns,a\na,b\n";

double demand_of(const LoadedNetwork& loaded) {
    EXPECT_EQ(summarise(loaded.network).unreachable_demand, 0);
    return summarise(loaded.network).demand;
}

std::string with_column(std::string_view heading, std::string_view a, std::string_view b) {
    return fmt::format("id,source,{}\ns,1,\na,0,{}\nb,0,{}\n", heading, a, b);
}

/// The town with a third link, which closes a loop unless it is open.
std::string with_tie(std::string_view heading, std::string_view lines, std::string_view tie) {
    return fmt::format("from,to,{0}\ns,a,{1}\na,b,{1}\ns,b,{2}\n", heading, lines, tie);
}

std::string node_fault(const std::string& nodes) {
    return refusal([&] { from_tables(nodes, town_links); });
}

std::string link_fault(const std::string& links) {
    return refusal([&] { from_tables(town_nodes, links); });
}

TEST(Columns, DemandIsKnownByItsWordsAndUnits) {
    for (const char* heading : {"Peak Demand (kW)", "NUM_CUSTOMERS", "No. of customers", "PeakLoad",
                                "peakkw", "Connected load [kVA]", "CUST_COUNT", "Households"}) {
        EXPECT_EQ(demand_of(from_tables(with_column(heading, "30", "12"), town_links)), 42)
            << heading;
    }
    for (const std::string& nodes :
         {with_column("Summer peak (MW)", "0.03", "0.012"), with_column("Load (W)", "3e4", "12e3"),
          with_column("demand", "30 kW", "0.012 MW"), with_column("Peak", "30kW", "12 kW"),
          std::string("id,source,demand\n-,-,[MW]\ns,1,0\na,0,0.03\nb,0,0.012\n")}) {
        EXPECT_DOUBLE_EQ(demand_of(from_tables(nodes, town_links)), 42) << nodes;
    }
}

TEST(Columns, OtherQuantitiesAreNoDemand) {
    for (const char* heading : {"load factor", "Load (kvar)", "PV kW", "Load zone", "year"}) {
        EXPECT_EQ(demand_of(from_tables(with_column(heading, "30", "12"), town_links)), 0)
            << heading;
    }
}

TEST(Columns, ADoubtfulDemandStopsUntilItIsSettled) {
    const std::string two = "id,source,Summer kW,Winter kW\ns,1,0,0\na,0,30,50\nb,0,12,20\n";
    EXPECT_THAT(node_fault(two), HasSubstr("nodes.csv:1: the column \"Summer kW\" looks like a"));
    EXPECT_THAT(node_fault(two), HasSubstr("node_columns option: demand=\"Summer kW\" takes it"));
    EXPECT_EQ(demand_of(from_tables(two, town_links, {.node_columns = {"demand=winter kw"}})), 70);
    EXPECT_EQ(demand_of(from_tables(two, town_links, {.node_columns = {"demand="}})), 0);
    for (const char* heading : {"Last kW 2019", "Annual kWh", "xfmr kva"}) {
        EXPECT_THAT(node_fault(with_column(heading, "30", "12")), HasSubstr("looks like a demand"));
    }
    EXPECT_THAT(node_fault(with_column("demand", "3 MW", "12")), HasSubstr("has no unit"));
    EXPECT_THAT(node_fault(with_column("demand", "3 kV", "12")), HasSubstr("no unit for it"));
}

TEST(Columns, AnOpenTieCarriesNoPowerUnderAnyHeading) {
    const std::array<const char*, 3> cases[] = {{"normal_state", "closed", "open"},
                                                {"status", "N.C.", "N.O."},
                                                {"Switch Position", "NC", "NO"},
                                                {"NORM_STAT", "", "N/O"},
                                                {"In Service?", "Y", "N"},
                                                {"Energized", "TRUE", "FALSE"},
                                                {"Normally Open", "no", "yes"},
                                                {"open_point", "", "x"},
                                                {"Lifecycle status", "Existing", "Retired"},
                                                {"Status", "Closed", "Normally open*"}};
    for (const auto& [heading, lines, tie] : cases) {
        const LoadedNetwork loaded = from_tables(town_nodes, with_tie(heading, lines, tie));
        EXPECT_EQ(summarise(loaded.network).ties, 1) << heading;
        EXPECT_EQ(demand_of(loaded), 42) << heading;
    }
}

TEST(Columns, ADoubtfulStatusStopsUntilItIsSettled) {
    for (const std::string& links :
         {with_tie("staus", "closed", "open"), with_tie("Zustand", "", "N.O."),
          with_tie("state", "1", "0"), with_tie("normal_state", "as built", "open"),
          with_tie("tie", "0", "1")}) {
        EXPECT_THAT(link_fault(links), HasSubstr("looks like a status")) << links;
        EXPECT_THAT(link_fault(links), HasSubstr("link_columns option"));
    }
    const auto ties = [](const char* mapping) {
        const std::string links = with_tie("tie", "0", "1");
        return summarise(from_tables(town_nodes, links, {.link_columns = {mapping}}).network).ties;
    };
    EXPECT_EQ(ties("open=tie"), 1);
    EXPECT_EQ(ties("status="), 0);
    EXPECT_EQ(link_fault(with_tie("state", "CA", "NV")), "(accepted)");
}

TEST(Columns, BeingInServiceDoesNotCloseAnOpenSwitch) {
    const std::string links = with_tie("status,normal position", "in service,", "in service,open");
    EXPECT_EQ(summarise(from_tables(town_nodes, links).network).ties, 1);
    EXPECT_THAT(link_fault(with_tie("normal state,present state", ",", "open,closed")),
                HasSubstr("contradicts"));
}

TEST(Columns, APositionIsTheSameHoweverItIsWritten) {
    const std::pair<const char*, const char*> cases[] = {
        {"lon,lat", "121.56 W,37.01 N"},
        {"Longitude (deg),Latitude (deg)", "W121.56,N37.01"},
        {"GPS_LONG,GPS_LAT", "-121.56,37.01"},
        {"Longitude W,Latitude N", "121.56,37.01"},
        {"lon,lat", "121\u00b033'36\u2033W,37\u00b000'36\u2033N"},
        {"lon,lat", "-121 33.6,37 0.6"},
        {"lon,lat", "238.44,37.01"},
        {"x,y", "121.56W,37.01N"},
        {"Location", "\"37.01, -121.56\""},
        {"coordinates", "121.56 W 37.01 N"},
        {"WKT", "POINT (-121.56 37.01)"},
        {"the_geom", "SRID=4326;POINT Z (-121.56 37.01 60)"}};
    for (const auto& [heading, value] : cases) {
        const std::string nodes = fmt::format("id,source,{0}\ns,1,{1}\na,0,{1}\n", heading, value);
        const auto position = from_tables(nodes, "from,to\ns,a\n").network.nodes()[1].position;
        EXPECT_NEAR(position.value_or(Position{}).lon, -121.56, 1e-9) << nodes;
        EXPECT_NEAR(position.value_or(Position{}).lat, 37.01, 1e-9) << nodes;
    }
}

TEST(Columns, ADoubtfulPositionStops) {
    const std::pair<std::string, std::string> cases[] = {
        {with_column("location", "\"47.37, 8.54\"", ""), "latitude or the longitude first"},
        {with_column("Ort", "POINT (8 47)", ""), "looks like a position"},
        {with_column("lon,lat", "37 N,121 W", ""), "is a latitude"},
        {with_column("lon,lat", "-121 E,37", ""), "two opposite signs"},
        {with_column("lon,lat", "121 75 W,37", ""), "more than 60 minutes"},
        {with_column("wkt", "POINT (8", ""), "is not whole WKT"}};
    for (const auto& [nodes, fault] : cases) EXPECT_THAT(node_fault(nodes), HasSubstr(fault));
}

TEST(Remarks, TotalsAreNoCustomers) {
    for (const char* foot : {"Total,,42", "TOTAL:,1,42", "Grand Total,,40", "Sum of load,,42",
                             ",,42", "Feeder 7 total,,42 kW", "Total,,42\nAverage,,14"}) {
        const LoadedNetwork loaded = from_tables(town_nodes + foot, town_links);
        EXPECT_EQ(loaded.network.nodes().size(), 3) << foot;
        EXPECT_EQ(demand_of(loaded), 42) << foot;
        EXPECT_THAT(loaded.notes, mentions("nodes.csv:5")) << foot;
    }
    const std::string parts = "id,source,demand\ns,1,0\na,0,30\nSubtotal,,30\nb,0,12\nSubtotal,,12";
    EXPECT_EQ(demand_of(from_tables(parts, town_links)), 42);
}

TEST(Remarks, ACustomerMayBeCalledTotal) {
    EXPECT_EQ(demand_of(from_tables(town_nodes + "Total,0,42\n", town_links + "b,Total\n")), 84);
}

TEST(Remarks, ARowWithValuesIsNoFootnoteWhateverItsId) {
    for (const std::string id : {"*", "(old) bay", "bay:"}) {
        EXPECT_EQ(from_tables(town_nodes + id + ",1,5\n", town_links).network.nodes().back().id,
                  id);
    }
}

TEST(Remarks, FootnotesGoAndSlipsStay) {
    for (const char* foot :
         {"Exported on 3 May by the GIS", "* estimated", "Source: GIS", "\nConfidential", "-,-",
          "=====", "Lines marked so are new, others, if any, are old"}) {
        const LoadedNetwork loaded = from_tables(town_nodes + foot, town_links + foot);
        EXPECT_EQ(as_text(loaded.network), as_text(from_tables(town_nodes, town_links).network));
    }
    EXPECT_THAT(link_fault(town_links + "b\n"), HasSubstr("links.csv:4: \"to\" is empty"));
    EXPECT_EQ(demand_of(from_tables(with_column("demand", "30*", "12\u00b9"), town_links)), 42);
}

TEST(Ids, ThatASpreadsheetChangedMatchWhereOneFits) {
    const std::string nodes = "id,source,demand\n001,1,0\n002,0,30\n2.10,0,12\n";
    EXPECT_EQ(demand_of(from_tables(nodes, "from,to\n1,2.0\n2,2.1\n")), 42);
    const std::string both = nodes + "02,0,0\n";
    EXPECT_THAT(refusal([&] { from_tables(both, "from,to\n1,2\n"); }),
                HasSubstr("it could be any of 2 ids (\"002\", \"02\")"));
    EXPECT_EQ(from_tables(both, "from,to\n001,02\n").network.links()[0].to, 3);
    EXPECT_THAT(refusal([&] { from_tables(nodes, "from,to\n1,3\n"); }), Not(HasSubstr("mean")));
}

LoadedNetwork with_loads(const std::string& nodes, const std::string& loads,
                         const NetworkOptions& options = {}) {
    return read_from({{"n/nodes.csv", nodes}, {"n/links.csv", town_links}, {"n/loads.csv", loads}},
                     "n", options);
}

TEST(Loads, InATableOfTheirOwnAddUpAtTheirNodes) {
    const std::string nodes = "id,source\ns,1\na,0\nb,0\n";
    const std::string loads =
        "name,bus,Load (kW),in service\nmill,a,25,1\nfarm,A,5,1\ninn,b,12,1\nruin,b,9,0\nTotal,,51";
    EXPECT_EQ(demand_of(with_loads(nodes, loads)), 42);
    EXPECT_EQ(demand_of(with_loads(nodes, loads, {.exclude_loads = {"mill"}})), 17);
    EXPECT_THAT(refusal([&] { with_loads(nodes, "bus,kw\nc,1\n"); }),
                HasSubstr("loads.csv:2: \"bus\" is \"c\", which is not in n/nodes.csv"));
}

TEST(Loads, NeverCountTwice) {
    EXPECT_EQ(demand_of(with_loads(town_nodes, "bus,kw\na,20\na,10\nb,12\n")), 42);
    EXPECT_THAT(refusal([] { with_loads(town_nodes, "bus,kw\na,5\n"); }),
                HasSubstr("has a demand of 30 already"));
    EXPECT_EQ(demand_of(with_loads(town_nodes, "bus,kw\na,5\n", {.loads = "n/loads.csv"})), 47);
}

TEST(Suggestions, AreOnlyTheSameNameMistyped) {
    const std::pair<const char*, const char*> slips[] = {{"moderat", "moderate"},
                                                         {"Extnesive", "extensive"},
                                                         {"close-tie", "close_ties"},
                                                         {"lookahaed", "lookahead"},
                                                         {"Line 12", "line.12"}};
    for (const auto& [typed, meant] : slips)
        EXPECT_THAT(suggestion(typed, {meant}), HasSubstr(meant));
    const std::pair<const char*, const char*> others[] = {
        {"major", "minor"},     {"damaged", "undamaged"}, {"line.12", "line.13"},
        {"line.12", "line.21"}, {"line.1", "line.12"},    {"span_km", "span_m"},
        {"FeederA", "FeederB"}, {"lower", "tower"},       {"lon", "lat"},
        {"max", "min"},         {"north", "south"}};
    for (const auto& [typed, other] : others) EXPECT_EQ(suggestion(typed, {other}), "") << typed;
    EXPECT_EQ(suggestion("cable", {"cables", "cabel"}), "");
}

}  // namespace
}  // namespace gridmend::test

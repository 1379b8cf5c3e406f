#include "formats/psse/psse.hpp"

#include "bus_models.hpp"
#include "formats/matpower/matpower.hpp"

namespace gridmend::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The sections of a RAW file of version 33, with no comments to name them.
struct RawCase {
    std::string header = "0, 100, 33\n\n\n";
    std::string buses = "1,'A',230,3\n2,'B',230,1\n3,'C',69,2\n4,'D',13.8\n";
    std::string loads;
    std::string generators = "1,'1'\n";
    std::string branches;
    std::string transformers;
    std::string rest = "Q\n";

    std::string text() const {
        return fmt::format("{}{}0\n{}0\n0\n{}0\n{}0\n{}0\n{}", header, buses, loads, generators,
                           branches, transformers, rest);
    }
};

LoadedNetwork from_raw(const std::string& text, const NetworkOptions& options = {}) {
    return read_model(read_psse, {{"c.raw", text}}, "c.raw", options);
}

std::string raw_transformer(const std::string& buses, int status, int windings) {
    return fmt::format("{},'T',1,1,1,0,0,2,'',{}\n0\n1.0\n1.0\n{}", buses, status,
                       windings == 3 ? "1.0\n" : "");
}

TEST(Psse, DemandHasAllThreePartsOfLoadsInService) {
    const RawCase raw{.loads =
                          "2,'1 ',1,1,1,10,99,2,99,0.5,99\n2,'2',0,1,1,700\n3,,,,,4\n"
                          "4,'1',1,1,1,-3\n4,'MO',1,1,1,1\n"};
    const LoadedNetwork loaded = from_raw(raw.text());
    EXPECT_THAT(node_rows(loaded.network), ElementsAre("1 substation source", "2 substation 12500",
                                                       "3 substation 4000", "4 1000"));
    EXPECT_THAT(loaded.notes, mentions("1 negative load (\"load.4.1\")"));
    EXPECT_EQ(from_raw(raw.text(), {.exclude_loads = {"4.MO"}}).network.nodes()[3].demand, 0);
}

TEST(Psse, SourcesAreRunningUnitsWithRealPowerAtGeneratorBuses) {
    const auto unit = [](int bus, int status, int most_mw) {
        return fmt::format("{},'1',0,0,9,-9,1,0,100,0,1,0,0,1,{},100,{}\n", bus, status, most_mw);
    };
    const RawCase raw{.buses = "1,'',9,3\n2,'',9,2\n3,'',9,2\n4,'',9,1\n5,'',9,4\n6,'',9,-2\n",
                      .generators = unit(1, 1, 0) + unit(2, 1, 0) + unit(3, 0, 5) + unit(4, 1, 5) +
                                    unit(5, 1, 5) + unit(6, 1, 5)};
    const LoadedNetwork loaded = from_raw(raw.text());
    EXPECT_THAT(node_rows(loaded.network),
                ElementsAre("1 substation source", "2", "3", "4", "5", "6 substation source"));
    EXPECT_THAT(loaded.notes, mentions("1 generator at buses of type 1"));
}

TEST(Psse, BranchesAreNamedByTheirBusesAndCircuit) {
    const RawCase raw{
        .buses = "1,'O'NEILL, N/E',\u00a0230,3\n2,\"B\",230\n3 'C' 230 4 / isolated\n",
        .branches =
            "1,-2,'A ',0,0.1,0,0,0,0,0,0,0,0,1,1,2.5\n"
            "1 2 B 0 0.1 0 0 0 0 0 0 0 0 0\n2,3,,0,0.1\n1,2,'@1',0,0.1\n2,3\n"};
    const LoadedNetwork loaded = from_raw(raw.text(), {.length_unit = "km"});
    EXPECT_THAT(link_rows(loaded.network),
                ElementsAre("line.1-2.A 1>2 transmission", "line.1-2.B 1>2 transmission open",
                            "line.2-3.1 2>3 transmission open", "switch.1-2.@1 1>2",
                            "line.2-3.1 (2) 2>3 transmission open"));
    EXPECT_EQ(summarise(loaded.network).line_km, 2.5);
    EXPECT_THAT(loaded.warnings, mentions("1 repeated id"));
}

TEST(Psse, AStatusCanOpenOneWindingOfThree) {
    const std::vector<bool> closed[] = {{false, false, false},
                                        {true, true, true},
                                        {true, false, true},
                                        {true, true, false},
                                        {false, true, true}};
    for (int status = 0; status < std::size(closed); ++status) {
        const RawCase raw{.transformers =
                              raw_transformer("2,3,4", status, 3) + raw_transformer("1,2,0", 0, 2)};
        const Network network = from_raw(raw.text()).network;
        EXPECT_EQ(node_rows(network).back(), "transformer.2-3-4.T substation");
        for (int winding = 0; winding < 3; ++winding) {
            EXPECT_EQ(link_rows(network)[winding],
                      fmt::format("transformer.2-3-4.T/{} {}>transformer.2-3-4.T{}", winding + 1,
                                  winding + 2, closed[status][winding] ? "" : " open"));
        }
        EXPECT_EQ(link_rows(network).back(), "transformer.1-2.T 1>2 substation open");
    }
}

TEST(Psse, FindsSeriesDevicesAndMachinesBehindRecordsOfSeveralLines) {
    const RawCase raw{
        .rest =
            "1,0,0,10,'AREA'\n0\n"
            "'DC',1,5,100,500\n1,2\n2,2\n0\n'VSC',1,0.7\n1,1\n2,2\n0\n"
            "1,0.9,1.1\n0.0,0.0,0.0\n0\n'MT',1,1,1\n1,4\n1,1\n1,2\n0\n0\n0,'ZONE'\n0\n0\n0\n"
            "'SHUNT',2,0,1\n'SERIES',1,2,1\n'OFF',2,3,0\n0\n2,1,0,1\n0\n"
            "'G','MODEL',2,1,2,0,1,0\n1,1,1\n0\n0\n"
            "4,'M',1,1,2,1,1,1,1,1,10,0,1,2.5\n4,'N',0,1,2,1,1,1,1,1,10,0,1,7\n"
            "3,'M',1,1,2,1,1,1,1,1,10,0\n1,1.5,1\n1.0\n0\n"};
    const LoadedNetwork loaded = from_raw(raw.text());
    EXPECT_THAT(link_rows(loaded.network), ElementsAre("facts.SERIES 1>2", "facts.OFF 2>3 open"));
    EXPECT_THAT(node_rows(loaded.network),
                ElementsAre("1 substation source", "2 substation", "3 substation 1500", "4 2500"));
    EXPECT_THAT(loaded.notes, mentions("skipped 3 DC lines"));
    EXPECT_THAT(loaded.notes, mentions("skipped 1 GNE device"));
}

const std::string raw_35 =
    "@!IC,SBASE,REV\n0, 100, 35 / PSS(R)E-35.3\n0 is a title\nQ\nGENERAL, THRSHZ=0.0001\n"
    "RATING, 1, \"RATE1 \", \"SET 1\"\n0 / END OF SYSTEM-WIDE DATA, BEGIN BUS DATA\n"
    "@! I,'NAME'\n1,'A',115,3\n2,'B',115\n3,'C',115\n0\n"
    "3,'1',1,1,1,8,0,0,0,0,0,1,1,0,3,0,1,'RES'\n0\n0\n1,'1'\n0\n0\n"
    "1,2,'1',0.0001,0,0,0,0,0,0,0,0,0,0,0,0,2,1,1,2,'STUCK'\n"
    "2,3,'1',0.0001,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,3,'OPEN'\n0\n"
    "0 / END OF TRANSFORMER DATA, BEGIN SUBSTATION DATA\n"
    "1,'WEST',37.01,-121.57,0.1\n1,'N1',1,1\n2,'N2',2,1\n0\n1,2,'1','CB',2,0,1\n0\n1,1,'M','1'\n0\n"
    "2,'EAST',37.02,-121.5,0.1\n1,'N1',3,1\n0\n0\n0\n0\nQ\n";

TEST(Psse, Version35HasSwitchesAndSubstations) {
    const LoadedNetwork loaded = from_raw(raw_35);
    EXPECT_THAT(link_rows(loaded.network),
                ElementsAre("switch.1-2.1 1>2", "switch.2-3.1 2>3 open"));
    EXPECT_EQ(loaded.network.nodes()[2].demand, 8000);
    EXPECT_EQ(loaded.network.nodes()[1].position.value_or(Position()).lon, -121.57);
    EXPECT_EQ(loaded.network.nodes()[2].position.value_or(Position()).lat, 37.02);
    EXPECT_THAT(loaded.notes, mentions("distributed generation of 1 load"));
    EXPECT_THAT(loaded.warnings, mentions("1 open switching device"));
}

TEST(Psse, CommentsTellOfSectionsThatAreLeftOut) {
    const std::string text =
        "0,100,34\n\n\n1,'A',69,3\n2,'B',12\n0\n0\n0\n1\n0\n"
        "0 /End of Branch data, Begin Transformer data\n" +
        raw_transformer("1,2,0", 1, 2) + "0\n";
    EXPECT_THAT(link_rows(from_raw(text).network), ElementsAre("transformer.1-2.T 1>2 substation"));
}

TEST(Psse, OldFilesStateTheirVersionInACommentOrNotAtAll) {
    const std::string body = "\n\n\n1,'A',69,3\n0\n1,'1',1,1,1,2\n0\n1\n0\nQ\n";
    EXPECT_THAT(from_raw("0, 100 / PSS/E-30.3  MON, JAN 05 2004" + body).notes,
                testing::Not(mentions("version")));
    EXPECT_THAT(from_raw("0, 100 / from PSS/E on Monday, 29 May" + body).notes,
                mentions("took it as 30"));
    EXPECT_THAT(refusal([&] { from_raw("0, 100 / PSS(tm)E-29 RAW" + body); }),
                HasSubstr("c.raw:1: this is a RAW file of version 29"));
}

TEST(Psse, RefusesByLineAndCause) {
    const std::pair<RawCase, std::string> cases[] = {
        {{.header = "1, 100, 33\n\n\n"}, "c.raw:1: IC is 1"},
        {{.header = "0, 100, 36\n\n\n"}, "version 36; save it as one of 30 to 35"},
        {{.header = "id,kind\n"}, "c.raw:1: this is not the first line"},
        {{.buses = "1,'A'\n1,'B'\n"}, "c.raw:5: I is \"1\", which is the number of an earlier"},
        {{.buses = "1,'A,230\n"}, "c.raw:4: a quote opens here"},
        {{.loads = "9,'1'\n"}, "c.raw:9: I is \"9\", which is not in the bus data"},
        {{.loads = "2,'1',1,1,1,ten\n"}, "c.raw:9: PL is \"ten\", which is not a number"},
        {{.loads = "2,'1',2\n"}, "STATUS is \"2\", which is not a whole number from 0 to 1"},
        {{.branches = "1,2,'1',0,0.1,0,'NAME',9\n"},
         "c.raw:13: this is not a branch of version 33"},
        {{.transformers = raw_transformer("1,2,0", 3, 2)}, "STAT is \"3\""},
        {{.transformers = raw_transformer("1,2,3", 1, 2) + raw_transformer("1,2,0", 1, 2)},
         "c.raw:18: the transformer before this one lacks a line"}};
    for (const auto& one : cases) {
        EXPECT_THAT(refusal([&] { from_raw(one.first.text()); }), HasSubstr(one.second));
    }
}

TEST(Psse, RefusesAFileThatEndsBeforeItsTransformersDo) {
    const std::string whole =
        RawCase{.branches = "1,2\n", .transformers = raw_transformer("2,3,0", 1, 2), .rest = ""}
            .text();
    EXPECT_EQ(from_raw(whole).network.links().size(), 2);
    for (std::size_t end = whole.find('\n'); end + 1 < whole.size();
         end = whole.find('\n', end + 1)) {
        EXPECT_THAT(refusal([&] { from_raw(whole.substr(0, end)); }), HasSubstr("cut short"));
    }
}

TEST(Psse, IsToldFromOtherText) {
    EXPECT_TRUE(looks_like_psse(RawCase().text()));
    EXPECT_TRUE(looks_like_psse(raw_35));
    EXPECT_TRUE(looks_like_psse("0 100\ntitle\n\n1 'A' 230\n"));
    for (const char* other : {"", "id,kind\n1,a\n", "0,100,33\n1,2,3\n2,3,4\n3,4,5\n", "{'a",
                              "1\n2\n3\n4\n", "New Circuit.a\n"}) {
        EXPECT_FALSE(looks_like_psse(other)) << other;
    }
}

using PublicRawFiles = WithData;

TEST_F(PublicRawFiles, Case9IsTheSameAsInMatpower) {
    const Network raw = read_public_model(read_psse, "psse/t_case9_save2psse.raw").network;
    const Network script = read_public_model(read_matpower, "matpower/case9.m").network;
    EXPECT_EQ(node_rows(raw), node_rows(script));
    EXPECT_EQ(summarise(raw).closed_pairs, 9);
    EXPECT_EQ(summarise(raw).demand, 315e3);
}

// Counted from the file: 42 buses, 30 branches, 14 transformers of two windings and 4 of three, and
// one series FACTS device.
TEST_F(PublicRawFiles, TheSampleOfVersion30HasEveryKindOfRecord) {
    const LoadedNetwork loaded = read_public_model(read_psse, "psse/t_psse_case3.raw");
    const NetworkSummary summary = summarise(loaded.network);
    EXPECT_EQ(loaded.network.nodes().size(), 42 + 4);
    EXPECT_EQ(loaded.network.links().size(), 30 + 14 + 3 * 4 + 1);
    EXPECT_EQ(summary.sources, 12);
    EXPECT_NEAR(summary.demand + summary.unreachable_demand, 7779234, 1e-6);
    EXPECT_FALSE(named(loaded.network.links(), "line.3005-3008.1").closed);
    EXPECT_FALSE(named(loaded.network.links(), "transformer.205-217-218.4/1").closed);
    EXPECT_THAT(loaded.notes, mentions("skipped 5 DC lines"));
}

}  // namespace
}  // namespace gridmend::test

#include "formats/csv.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "in_memory.hpp"
#include "network/geography.hpp"
#include "network/summary.hpp"
#include "support/files.hpp"

namespace gridmend::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

const std::string nodes = "id,kind,source,demand\nsub,substation,1,0\na,,0,10\nb,,0,30\n";
const std::string links =
    "id,from,to,kind,status,length_km\n"
    "l1,sub,a,distribution,closed,0.3\nl2,a,b,distribution,,0.25\ntie,sub,b,distribution,open,0."
    "2\n";

Position position_of(const Network& network, const std::string& id) {
    return named(network.nodes(), id).position.value_or(Position{-999, -999});
}

TEST(InputFiles, ReplaysAReadingWithoutTheDisk) {
    InputFiles disk;
    std::string expected;
    std::filesystem::path path;
    {
        const TempFolder folder;
        folder.write("Parts/Lines.DSS", "New Line.l sourcebus b\n");
        path =
            folder.write("main.dss", "New Circuit.c\nRedirect parts\\lines\nBuscoords lost.csv\n");
        expected = as_text(read_network(disk, path).network);
    }
    InputFiles replay(disk.record());
    EXPECT_EQ(as_text(read_network(replay, path).network), expected);
    EXPECT_THAT(refusal([&] { replay.read("other.csv"); }), "other.csv: no such file");
}

TEST(InputFiles, RefusesWhatIsNoUsableFile) {
    const TempFolder folder;
    const auto huge = folder.write("huge.csv", "");
    std::filesystem::resize_file(huge, limits::file_bytes + 1);
    InputFiles files;
    EXPECT_THAT(refusal([&] { files.read(huge); }), HasSubstr("limit of 256 MiB"));
    EXPECT_THAT(refusal([&] { files.read(folder.path()); }), HasSubstr("is a folder"));
    EXPECT_THAT(refusal([&] { files.read(folder.path() / "x"); }), HasSubstr("x: no such file"));
}

TEST(Text, DecodesWhatWindowsWrites) {
    for (const std::string& bytes :
         {"id\n\u00e9\u20ac\n"s, "\ufeffid\r\n\u00e9\u20ac\r\n"s, "id\r\xe9\x80\r"s,
          "\xff\xfei\0d\0\n\0\xe9\0\xac\x20\n\0"s, "\xfe\xff\0i\0d\0\n\0\xe9\x20\xac\0\n"s,
          "i\0d\0\n\0\xe9\0\xac\x20\n\0"s}) {
        EXPECT_EQ(decode_text(bytes, "f"), "id\n\u00e9\u20ac\n");
    }
    EXPECT_THAT(refusal([] { decode_text("\xff\xfei\0d"s, "f"); }), HasSubstr("cut short"));
    EXPECT_THAT(refusal([] { decode_text("PK\3\4", "f"); }), HasSubstr("a zip archive"));
}

double first_number(const std::string& text) {
    const Table table = parse_csv(text, "t.csv", {"x", "y"});
    return table.cell(0, table.column({"x"})).number();
}

TEST(Table, ReadsNumbersInAnyLocale) {
    EXPECT_EQ(first_number("x;y\n1,5;0"), 1.5);
    EXPECT_EQ(first_number("x;y\n1,234;0,5"), 1.234);
    EXPECT_EQ(first_number("x;y\n1.234,5;0"), 1234.5);
    EXPECT_EQ(first_number("x;y\n\u22121\u00a0234;0"), -1234);
    EXPECT_EQ(first_number("x,y\n\"1,234,567\",0"), 1234567);
    EXPECT_EQ(first_number("x,y\n\"0,125\",0"), 0.125);
    EXPECT_EQ(first_number("x,y\n1.234,\"1,5\""), 1.234);
    const Table degrees = parse_csv("x;y\n37,005;1", "t.csv", {"x", "y"});
    EXPECT_EQ(degrees.cell(0, 0).number_within(-90, 90), 37.005);
}

TEST(Table, NamesWhatIsAmbiguousOrBroken) {
    const std::pair<std::string, std::string> cases[] = {
        {"x,y\n\"1,234\",0", "t.csv:2: \"x\" is \"1,234\", which is ambiguous"},
        {"x;y\n1.234;0,5", "the point may mark thousands or decimals; write 1234 or 1,234"},
        {"x,y\n1,234,0", "t.csv:2: the row has 3 values under a header of 2"},
        {"title\nx,y,X\n1,2,3", "t.csv:2: the column \"x\" is repeated (columns 1 and 3)"},
        {"x,y\n1,2\n\"3,4\n5,6", "t.csv:3: a quote opens here and is never closed"},
        {"x,y\nnan,0", "is not a number"},
        {"x,y\n1e999,0", "is not a number"},
        {"x,y\n1 2,0", "is not a number"},
        {"w,y\n1,2", "there is no \"x\" column among \"w\", \"y\""},
        {"x" + std::string(limits::columns, ',') + "y", "more columns than the limit"},
        {" \n,,\n", "t.csv"}};
    for (const auto& one : cases) {
        EXPECT_THAT(refusal([&] { first_number(one.first); }), HasSubstr(one.second));
    }
}

TEST(Tables, NameTheLineOfEachFault) {
    const auto fault = [](const std::string& node_text, const std::string& link_text) {
        return refusal([&] { from_tables(node_text, link_text); });
    };
    EXPECT_EQ(fault(nodes, links + "l3,a,n99\n"),
              "net/links.csv:5: \"to\" is \"n99\", which is not in nodes.csv");
    EXPECT_THAT(
        fault(nodes + "\na\n", links),
        HasSubstr("nodes.csv:6: \"id\" is \"a\", which is a duplicate of the id on line 3"));
    EXPECT_THAT(fault(nodes, links + "l1,a,b\n"), HasSubstr("links.csv:5: \"id\" is \"l1\""));
    EXPECT_THAT(fault(nodes, links + "sub,a,b,distribution\n"), HasSubstr("links.csv:5:"));
    EXPECT_THAT(fault(nodes + "c,,0,-4\n", links), HasSubstr("nodes.csv:5: \"demand\" is \"-4\""));
    EXPECT_THAT(fault(nodes + "c,,maybe\n", links), HasSubstr("is not yes or no"));
    EXPECT_THAT(fault(nodes + ",,0,4\n", links), HasSubstr("nodes.csv:5: \"id\" is empty"));
    EXPECT_THAT(fault(nodes, links + "l3,a,b,,clsed\n"), HasSubstr("did you mean \"closed\"?"));
    EXPECT_THAT(fault("id\nsub\na\nb\n", links), HasSubstr("nodes.csv: the network has no source"));
    EXPECT_THAT(fault("id,lon,lat\nsub,37,-121\n", links), HasSubstr("\"lat\" is \"-121\""));
    EXPECT_THAT(fault("id,lon\nsub,37\n", links), HasSubstr("no \"lat\" column"));
}

TEST(Tables, ReportDemandThatNeverHasPower) {
    const LoadedNetwork loaded = from_tables(nodes + "island,,0,7\n", links);
    EXPECT_EQ(summarise(loaded.network).demand, 40);
    EXPECT_EQ(summarise(loaded.network).unreachable_demand, 7);
    EXPECT_THAT(loaded.warnings, mentions("a demand of 7 at 1 node (\"island\")"));
}

TEST(Tables, SayWhatLooksLikeASlip) {
    EXPECT_THAT(from_tables(nodes + "c\n", links).warnings,
                mentions("no link reaches 1 node (\"c\")"));
    EXPECT_THAT(from_tables(nodes, "from,to,owner\nsub,a,us\n").notes,
                mentions("ignored 1 column (\"owner\")"));
}

TEST(Tables, FindAnIdWithItsAccentsInAnyForm) {
    for (const std::string id : {"Pe\u00f1\u00e1", "PE\u00d1\u00c1", "Pen\u0303a\u0301"}) {
        const Network network =
            from_tables(nodes + "Pe\u00f1\u00e1\n", "from,to\nsub," + id).network;
        EXPECT_EQ(network.links()[0].to, 3);
    }
}

TEST(Tables, TakeMappedColumnsAndTypes) {
    const Texts files = {{"poles.csv", "Tag,Homes,Type\nP1,0,Infeed\nP2,12,Wood\n"},
                         {"wires.csv", "Up,Down,Span (ft)\nP1,p2,1000\n"}};
    const Network network = read_from(files, "poles.csv",
                                      {.sources = {"P1"},
                                       .links = "wires.csv",
                                       .node_columns = {"id=tag", "demand=Homes"},
                                       .link_columns = {"from=Up", "to=Down", "length=Span (ft)"},
                                       .kinds = {"wood=pole"}})
                                .network;
    EXPECT_EQ(nodes_csv(network), "id,kind,source,demand\nP1,,1,0\nP2,pole,0,12\n");
    EXPECT_NEAR(network.links()[0].length_km.value_or(0), 0.3048, 1e-12);
    EXPECT_THAT(refusal([&] { read_from(files, "poles.csv"); }), HasSubstr("links option"));
    EXPECT_THAT(refusal([] { from_tables(nodes, links, {.node_columns = {"demand=homes"}}); }),
                HasSubstr("no \"homes\" column"));
}

TEST(Tables, MayBeAnEdgeListAlone) {
    const Network network =
        read_from({{"g.csv", "source,target\na,b\nb,c\n"}}, "g.csv", {.sources = {"a"}}).network;
    EXPECT_EQ(summarise(network).connected_nodes, 3);
}

TEST(Options, CloseTiesMakesALoop) {
    EXPECT_EQ(summarise(from_tables(nodes, links).network).ties, 1);
    EXPECT_EQ(summarise(from_tables(nodes, links).network).loops, 0);
    EXPECT_EQ(summarise(from_tables(nodes, links, {.close_ties = true}).network).loops, 1);
}

TEST(Options, SpansKeepLengthAndTopology) {
    const Network network = from_tables(nodes, links, {.span_m = 100}).network;
    EXPECT_EQ(network.links().size(), 3 + 3 + 2);
    EXPECT_NEAR(named(network.links(), "l2#3").length_km.value_or(0), 0.25 / 3, 1e-12);
    EXPECT_EQ(summarise(network).loops, 0);
    EXPECT_EQ(summarise(network).ties, 1);
    EXPECT_EQ(summarise(network).connected_nodes, network.nodes().size());
    EXPECT_THAT(refusal([] { from_tables(nodes, links, {.span_m = 1e-6}); }),
                HasSubstr("above the limit of 2000000"));
    EXPECT_THAT(refusal([] { from_tables(nodes, "from,to\nsub,a\n", {.span_m = 100}); }),
                HasSubstr("span_m needs lengths or positions"));
}

TEST(Options, SpansCrossTheDateLineTheShortWay) {
    const Network network = from_tables("id,source,lon,lat\na,1,179.99,0\nb,0,-179.97,0\n",
                                        "id,from,to\nl,a,b\n", {.span_m = 2300})
                                .network;
    EXPECT_NEAR(position_of(network, "l#1-2").lon, -179.99, 1e-9);
}

TEST(Options, WeightsAndExclusionsFindTheirNodes) {
    const Texts files = {{"nodes.csv", nodes}, {"links.csv", links}, {"w.csv", "id;weight\nA;2,5"}};
    const Network network =
        read_from(files, "nodes.csv", {.exclude_loads = {"b"}, .weights = "w.csv"}).network;
    EXPECT_EQ(named(network.nodes(), "a").weight, 2.5);
    EXPECT_EQ(summarise(network).demand, 10);
    EXPECT_THAT(refusal([] { from_tables(nodes, links, {.exclude_loads = {"z*"}}); }),
                HasSubstr("exclude_loads has \"z*\""));
}

TEST(Positions, AreInheritedFromUpstream) {
    const Network network = from_tables("id,source,lon,lat\ns,1\na,0,10,50\nb,0\nc,0\nd,0,11,51\n",
                                        "from,to\ns,a\na,b\nb,c\nc,d\n")
                                .network;
    for (const char* id : {"s", "b", "c"}) EXPECT_EQ(position_of(network, id).lon, 10) << id;
}

TEST(Positions, ZeroZeroFarFromTheRestMeansUnknown) {
    const Network network = from_tables("id,source,x,y\ns,1,-121.51,37\na,0,-121.52,37\nb,0,0,0\n",
                                        "from,to\ns,a\na,b\n")
                                .network;
    EXPECT_EQ(position_of(network, "b").lon, -121.52);
}

TEST(Positions, OfADrawingArePlacedAtTheScaleOfItsLines) {
    const std::string drawn = "id,source,x,y\ns,1,0,0\na,0,3,4\n";
    const std::string line = "from,to,length_m\ns,a,500\n";
    EXPECT_FALSE(from_tables(drawn, line).network.nodes()[0].position);
    EXPECT_THAT(from_tables(drawn, line).notes, mentions("place_at"));

    const Network fitted = from_tables(drawn, line, {.place_at = {-121, 60}}).network;
    EXPECT_NEAR(great_circle_km(position_of(fitted, "s"), position_of(fitted, "a")), 0.5, 1e-4);
    EXPECT_NEAR(position_of(fitted, "s").lat + position_of(fitted, "a").lat, 120, 1e-9);
    const Network told =
        from_tables(drawn, line, {.place_at = {0, 0}, .drawing_unit_m = 2}).network;
    EXPECT_NEAR(great_circle_km(position_of(told, "s"), position_of(told, "a")), 0.01, 1e-6);
}

TEST(GeoJson, JoinsLinesWhereTheyMeet) {
    InputFiles files;
    const Network network =
        read_network(files, source_path("test/fuzz/samples/geojson/by_geometry.geojson")).network;
    EXPECT_EQ(summarise(network).demand, 40);
    EXPECT_EQ(summarise(network).loops, 0);
    // A hundredth of a degree is 1.112 km northwards, and cos 50 of that eastwards.
    EXPECT_NEAR(named(network.links(), "link.2").length_km.value_or(0), 1.112, 1e-3);
    EXPECT_NEAR(named(network.links(), "main/2").length_km.value_or(0), 0.7147, 1e-3);
}

TEST(GeoJson, NamesTheLineOfAFault) {
    const auto fault = [](const std::string& text) {
        return refusal([&] { read_from({{"g.geojson", text}}, "g.geojson"); });
    };
    const std::string start =
        "{\"features\": [\n{\"properties\": {\"id\": 1, \"source\": true}},\n";
    EXPECT_THAT(fault(start + R"({"properties": {"from": 1, "to": 9}}]})"),
                HasSubstr("g.geojson:3: \"to\" is \"9\", which is not in g.geojson"));
    EXPECT_THAT(fault(start + "{,"), HasSubstr("g.geojson:3: this is not valid JSON"));
    EXPECT_THAT(fault(start + R"({"geometry": {"type": "Point", "coordinates": [1]}}]})"),
                HasSubstr("g.geojson:3: a position"));
    EXPECT_THAT(fault("{\"a\":" + std::string(100'000, '[')), HasSubstr("limit of 64"));
    EXPECT_THAT(fault("{}"), HasSubstr("not a GeoJSON FeatureCollection"));
}

}  // namespace
}  // namespace gridmend::test

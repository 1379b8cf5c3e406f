// Drawn lines. Places are in metres east and north of a point at 60 degrees north, where a degree
// of longitude is half as long as one of latitude.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rapidcheck.h>

#include <cmath>

#include "in_memory.hpp"
#include "network/geography.hpp"
#include "network/summary.hpp"

namespace gridmend::test {
namespace {

using testing::IsEmpty;
using Place = std::pair<double, double>;

class Sketch {
  public:
    Sketch() { add(R"("id": "s", "source": 1)", "Point", in_degrees({0, 0})); }

    Sketch& load(const std::string& id, Place place, const std::string& more = R"("demand": 1)") {
        return add(fmt::format(R"("id": "{}", {})", id, more), "Point", in_degrees(place));
    }

    Sketch& line(const std::string& id, const std::vector<Place>& places, bool closed = true) {
        std::vector<std::string> vertices(places.size());
        std::ranges::transform(places, vertices.begin(), in_degrees);
        return add(fmt::format(R"("id": "{}", "closed": {})", id, closed), "LineString",
                   fmt::format("[{}]", fmt::join(vertices, ",")));
    }

    LoadedNetwork read(double snap_m = 1) const {
        const std::string text = fmt::format(R"({{"features": [{}]}})", fmt::join(features_, ","));
        return read_from({{"g.geojson", text}}, "g.geojson", {.snap_m = snap_m});
    }

    double served(double snap_m = 1) const { return summarise(read(snap_m).network).demand; }

  private:
    static std::string in_degrees(Place place) {
        const double metre = 1e-3 / km_per_degree;
        return fmt::format("[{}, {}]", 10.5 + 2 * metre * place.first, 60 + metre * place.second);
    }

    Sketch& add(const std::string& properties, const char* type, const std::string& coordinates) {
        features_.push_back(fmt::format(
            R"({{"properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": {}}}}})",
            properties, type, coordinates));
        return *this;
    }

    std::vector<std::string> features_;
};

/// A main line 100 m to the east, and a line to one load that starts at `start`.
Sketch branch_from(Place start) {
    return Sketch()
        .line("main", {{0, 0}, {100, 0}})
        .line("tap", {start, {150, 50}})
        .load("a", {150, 50});
}

TEST(Snapping, TheToleranceIsInMetresInEveryDirection) {
    for (const Place& way : {Place{1, 0}, Place{0, 1}, Place{0.6, -0.8}}) {
        const auto at = [&](double gap) { return Place{100 + gap * way.first, gap * way.second}; };
        EXPECT_EQ(branch_from(at(0.95)).served(), 1);
        EXPECT_EQ(branch_from(at(1.05)).served(), 0);
        EXPECT_EQ(branch_from(at(1.05)).served(2), 1);
        EXPECT_EQ(branch_from(at(0.1)).served(0), 0);
    }
}

TEST(Snapping, ATapCutsTheLineWhereItMeetsIt) {
    for (const double miss : {0.0, 0.5, -0.5}) {
        const Network network = branch_from({30, miss}).read().network;
        EXPECT_EQ(summarise(network).demand, 1);
        EXPECT_NEAR(named(network.links(), "main/1").length_km.value_or(0), 0.03, 1e-5);
        EXPECT_NEAR(named(network.links(), "main/2").length_km.value_or(0), 0.07, 1e-5);
    }
    EXPECT_EQ(Sketch().line("main", {{0, 0}, {100, 0}}).load("a", {40, 0.5}).served(), 1);
}

TEST(Snapping, ReportsWhatItJoinedAndWhatItNearlyDid) {
    const LoadedNetwork joined = branch_from({30, 0.5}).read();
    EXPECT_THAT(joined.notes, mentions("an end of \"tap\" to the line \"main\" (0.50 m"));
    EXPECT_THAT(joined.warnings, IsEmpty());
    const LoadedNetwork missed = branch_from({30, 3}).read();
    EXPECT_THAT(missed.warnings, mentions("did not join 1 near miss"));
    EXPECT_THAT(missed.warnings, mentions("(3.00 m"));
}

TEST(Snapping, LinesThatOnlyCrossStayApart) {
    Sketch sketch;
    sketch.line("main", {{0, 0}, {100, 0}}).line("over", {{50, -40}, {50, 40}}).load("a", {50, 40});
    EXPECT_EQ(sketch.served(), 0);
}

TEST(Snapping, DoesNotBridgeAShortOpenSwitch) {
    Sketch sketch;
    sketch.line("in", {{0, 0}, {50, 0}}).line("switch", {{50, 0}, {50.4, 0}}, false);
    sketch.line("out", {{50.4, 0}, {100, 0}}).load("a", {100, 0});
    EXPECT_EQ(sketch.served(), 0);
    EXPECT_EQ(summarise(sketch.read().network).connected_nodes, 2);
}

TEST(Snapping, AnOpenSwitchMayBeAPointOnALine) {
    const auto served = [](const char* status) {
        Sketch sketch;
        sketch.line("main", {{0, 0}, {100, 0}}).load("near", {20, 0}).load("far", {100, 0});
        return sketch.load("sw", {50, 0.3}, fmt::format(R"("status": "{}")", status)).served();
    };
    EXPECT_EQ(served("closed"), 2);
    EXPECT_EQ(served("open"), 1);
}

TEST(Snapping, CircuitsOnTheSamePolesStayApart) {
    Sketch sketch;
    for (const double side : {0.0, 0.5}) {
        const std::string name = side > 0 ? "b" : "a";
        sketch.line(name + "1", {{0, 0}, {50, side}})
            .line(name + "2", {{50, side}, {100, 100 * side}});
        sketch.load(name, {100, 100 * side});
    }
    const Network network = sketch.read().network;
    EXPECT_NE(named(network.links(), "a1").to, named(network.links(), "b1").to);
    EXPECT_EQ(summarise(network).loops, 0);
}

// A comb of laterals, each end of which is drawn up to 0.45 m from where it belongs.
TEST(Snapping, AShakyDrawingGivesTheTreeThatWasMeant) {
    EXPECT_TRUE(rc::check([] {
        const auto shaken = [](double east, double north) {
            const auto slip = [] {
                return *rc::gen::resize(100, rc::gen::inRange(-31, 32)) / 100.0;
            };
            return Place{east + slip(), north + slip()};
        };
        const int laterals = *rc::gen::resize(100, rc::gen::inRange(1, 8));
        Sketch sketch;
        for (int i = 0; i < laterals; ++i) {
            const double east = 100.0 * i;
            sketch.line(fmt::format("trunk{}", i), {shaken(east, 0), shaken(east + 100, 0)});
            const double tap = east + (*rc::gen::arbitrary<bool>() ? 100 : 40);
            sketch.line(fmt::format("lateral{}", i), {shaken(tap, 60), shaken(tap, 0)});
            sketch.load(fmt::format("load{}", i), shaken(tap, 60));
        }
        const Network network = sketch.read().network;
        RC_ASSERT(summarise(network).demand == laterals);
        RC_ASSERT(summarise(network).connected_nodes == network.nodes().size());
        RC_ASSERT(network.links().size() + 1 == network.nodes().size());
    }));
}

TEST(Geometry, MayBeEmptyOrACollection) {
    const std::string nodes =
        "id,source,demand,wkt\ns,1,0,POINT (10.5 60)\nlost,0,0,POINT EMPTY\n"
        "a,0,7,\"GEOMETRYCOLLECTION (POINT (10.51 60), POINT EMPTY)\"\n";
    const std::string links =
        "id,wkt\nnone,LINESTRING EMPTY\n"
        "l,\"GEOMETRYCOLLECTION (POINT (1 1), MULTILINESTRING ((10.5 60, 10.505 60), "
        "(10.505 60, 10.51 60)))\"\n";
    const LoadedNetwork loaded = from_tables(nodes, links);
    EXPECT_EQ(summarise(loaded.network).demand, 7);
    EXPECT_NEAR(named(loaded.network.links(), "l").length_km.value_or(0), 0.556, 1e-3);
    EXPECT_THAT(loaded.warnings, mentions("left out 1 line (\"none\") with no geometry"));
}

}  // namespace
}  // namespace gridmend::test

#include <gmock/gmock.h>

#include "crews/load_roster.hpp"
#include "formats/crews/time_of_day.hpp"
#include "in_memory.hpp"
#include "network/geography.hpp"

namespace gridmend {
namespace {

using namespace test;
using testing::HasSubstr;

/// Along the equator and north of it, 0.01 degrees apart:  a - b - c, with d above b.
const Network& town() {
    static const Network network = from_tables(
                                       "id,kind,source,demand,lon,lat\na,,1,0,0,0\nb,pole,0,1,0.01,"
                                       "0\nc,pole,0,1,0.02,0\nd,pole,0,1,0.01,0.01\n",
                                       "id,from,to,kind\nab,a,b,line\nbc,b,c,\nbd,b,d,\n")
                                       .network;
    return network;
}

enum Place { a, b, c, d, ab };

constexpr double step_km = 0.01 * km_per_degree;

std::shared_ptr<const Roster> load(const Texts& texts, std::optional<double> speed = {}) {
    InputFiles files = in_memory(texts);
    const auto given = [&](const char* name) { return texts.contains(name) ? name : ""; };
    Notes notes;
    return load_roster(files, {given("crews.csv"), given("travel.csv"), given("roads.json"), speed},
                       town(), {0, 1, 2, 3}, notes);
}

std::vector<RosteredCrew> crews(const std::string& text) {
    return load({{"crews.csv", text}})->crews;
}

std::pair<double, double> duty(const std::string& columns, const std::string& cells) {
    const Hours hours = crews("id," + columns + "\nx," + cells + "\n").front().hours;
    return {std::round(24e6 * hours.from) / 1e6, std::round(24e6 * hours.length) / 1e6};
}

TEST(Roster, TakesHoursAsPeopleTypeThem) {
    for (const char* hours :
         {"06:00-22:00", "6:00 - 22:00", "06:00:00-22:00:00", "6am-10pm", "6 a.m. to 10 p.m.",
          "0600-2200", "6-22", "6:00 AM \u2013 10:00 PM", "6h-22h", "6.00-22.00"}) {
        EXPECT_EQ(duty("hours", hours), std::pair(6.0, 16.0)) << hours;
    }
    for (const char* hours : {"", "24/7", "00:00-24:00", "always"})
        EXPECT_EQ(duty("hours", hours), std::pair(0.0, 24.0));
    for (const char* hours : {"22:30-06:00", "10:30pm-6am", "22:30-6"})
        EXPECT_EQ(duty("Shift", hours), std::pair(22.5, 7.5)) << hours;
    EXPECT_EQ(duty("hours", "noon-midnight"), std::pair(12.0, 12.0));
    EXPECT_EQ(duty("hours", "12am-12pm"), std::pair(0.0, 12.0));
    EXPECT_EQ(duty("start,end", "6:00,22:00:00"), std::pair(6.0, 16.0));
    EXPECT_EQ(duty("Shift start,Shift end", "0.75,0.25"), std::pair(18.0, 12.0));
}

TEST(Roster, IsRefusedByLineAndCause) {
    for (const auto& [text, fault] :
         Texts{{"id,hours\nx,06:00-06:00",
                "2: \"hours\" is \"06:00-06:00\", which ends when it starts"},
               {"id,hours\nx,none", "never on duty"},
               {"id,hours\nx,7-3", "two ways"},
               {"id,hours\nx,6-10pm", "two ways"},
               {"id,hours\nx,06:00-25:00", "one start and one end"},
               {"id,hours\nx,16", "one start and one end"},
               {"id,Tour\nx,06:00-14:00", "looks like hours of duty"},
               {"id,at\nx,a\ny,e", "3: the crew \"y\" is at \"e\", which is not in the network"},
               {"id,at\nx,a\nX,b", "3: the crew \"X\" is already on line 2"},
               {"id,pace\nx,0", "2: \"pace\" is \"0\""},
               {"id,from_day\nx,-1", "2: \"from_day\" is \"-1\""},
               {"id,arrives\nx,14:00", "may be a time of day"},
               {"id,at\n", "no crew"}}) {
        EXPECT_THAT(refusal([&, &text = text] { crews(text); }),
                    testing::AllOf(HasSubstr("crews.csv"), HasSubstr(fault)));
    }
}

TEST(Roster, HasTradesPacesCountsAndYardsOfItsOwn) {
    const auto roster = load({{"crews.csv",
                               "Crew;Yard;Lat;Lon;Skills;Arrives (hours);Pace;Count\n"
                               "own;b;;;Line + Cable;;;\naid;Fair;0,02;0,01;line;36;80%;2\n"}},
                             10);
    ASSERT_EQ(roster->crews.size(), 3);
    const RosteredCrew& aid = roster->crews.back();
    EXPECT_EQ(std::tuple(aid.id, aid.from_day, aid.pace), std::tuple("aid-2", 1.5, 0.8));
    EXPECT_NEAR(24 * roster->trips->days(aid.place, roster->crews.front().place), 2 * step_km / 10,
                1e-9);
    EXPECT_NE(roster->trades_of(roster->crews.front().trade) & roster->trades_of("CABLE"), 0);
    EXPECT_EQ(roster->trades_of(aid.trade) & roster->trades_of("cable"), 0);
}

TEST(Start, IsATimeOfDay) {
    for (const char* text : {"2026-01-17 18:00", "2026-01-17T18:00:00-08:00",
                             "2026-01-17T18:00:00.000Z", "18:00", "6pm"})
        EXPECT_EQ(time_of_start(text), 0.75) << text;
    EXPECT_EQ(time_of_start("2024-02-29"), 0);
    for (const char* text : {"2026-02-29", "17/01/2026 18:00", "2026", "25:00", "soon", ""})
        EXPECT_THROW(time_of_start(text), InputError) << text;
}

TEST(Travel, IsTheSameInRowsAndInASquare) {
    for (const char* text :
         {"from,to,hours\na,b,1.5\na,c,6\nb,c,2\nc,b,3\n",
          "Origin,Destination,Drive time (min)\na,b,90\nc,a,360\nb,c,120\nc,b,180\nb,b,0\n",
          "from,to,time\na,b,1:30\na,c,06:00:00\nb,c,2 h\nc,b,3:00\n",
          ",a,b,c\na,0,1.5,6\nb,1.5,0,2\nc,6,3,0\n",
          "Drive times\n\nminutes;c;b;a\na;360;90;-\nb;120;;\nc;x;180;\n",
          "from/to,a,b,c\na,,1:30,6:00\nb,,,2:00\nc,,3:00,\n"}) {
        const auto trips = load({{"travel.csv", text}})->trips;
        for (const auto& [from, to, hours] :
             {std::tuple(a, b, 1.5), {b, a, 1.5}, {a, c, 6}, {b, c, 2}, {c, b, 3}, {c, ab, 3}}) {
            EXPECT_NEAR(24 * trips->days(from, to), hours, 1e-12) << text;
        }
        EXPECT_EQ(trips->region(d), -1);
    }
}

TEST(Travel, GoesByWayOfOtherPlacesWhereATripIsMissing) {
    const auto roster = load({{"crews.csv", "id,at\nx,Yard"},
                              {"travel.csv", "from,to,hours\nyard,b,1\nb,c,2\nc,d,4\nb,d,7"}});
    EXPECT_NEAR(24 * roster->trips->days(roster->crews.front().place, d), 7, 1e-12);
}

TEST(Travel, IsRefusedByLineAndCause) {
    for (const auto& [text, fault] :
         Texts{{"from,to,hours\na,b,1\nb,c,-2",
                "travel.csv:3: \"hours\" is \"-2\", which is negative"},
               {",a,b\na,0,-0:30\nb,1,0", "travel.csv:2: \"b\" is \"-0:30\", which is negative"},
               {"from,to,hours\na,e,1",
                "travel.csv:2: \"to\" is \"e\", which is neither in the network"},
               {",a,b,e\na,0,1,1\nb,1,0,1", "travel.csv:1: the column \"e\" is neither"},
               {"from,to,hours\na,b,1\na,b,2",
                "travel.csv:3: \"hours\" is \"2\", which is not the 1 hours that line 2"},
               {"from,to,time\na,b,1", "travel.csv:2: \"time\" is \"1\", which has no unit"},
               {"from,to,hours\na,b,", "travel.csv:2: \"hours\" is empty"}}) {
        EXPECT_THAT(refusal([&, &text = text] { load({{"travel.csv", text}}); }), HasSubstr(fault));
    }
    EXPECT_THAT(
        refusal([] {
            load({{"crews.csv", "id,at\nx,yard"}, {"travel.csv", "from,to,hours\na,b,1"}});
        }),
        HasSubstr("crews.csv:2: the crew \"x\" is at \"yard\", which is not in the network"));
}

std::string road(const std::string& coordinates, const std::string& properties = "") {
    return R"({"type":"Feature","properties":{)" + properties +
           R"(},"geometry":{"type":"LineString","coordinates":[)" + coordinates + "]}}";
}

/// A road from a to b with these properties, one from b to c, and a way round from a by d to b.
std::shared_ptr<const Trips> roads(const std::string& properties, const std::string& round = "") {
    return load({{"roads.json", R"({"type":"FeatureCollection","features":[)" +
                                    road("[0,0],[0.01,0]", properties) + "," +
                                    road("[0.01,0],[0.02,0]") + "," +
                                    road("[0,0],[0,0.01],[0.03,0.01]", round) + "," +
                                    road("[0.01,0.009995],[0.01,0]") + "]}"}},
                10)
        ->trips;
}

double steps(const Trips& trips, int from, int to) {
    return 24 * 10 * trips.days(from, to) / step_km;
}

TEST(Roads, GiveTheQuickestOpenWay) {
    EXPECT_NEAR(steps(*roads(""), a, c), 2, 1e-3);
    EXPECT_NEAR(steps(*roads(""), a, ab), 0.5, 1e-3);
    EXPECT_NEAR(steps(*roads(R"("closed":false,"status":"open")"), a, c), 2, 1e-3);
    EXPECT_NEAR(steps(*roads(R"("maxspeed":"20")"), a, c), 1.5, 1e-3);
    EXPECT_NEAR(steps(*roads(R"("maxspeed":"20 mph")"), a, c), 1 + 0.5 / 1.609344, 1e-3);
    for (const char* closed :
         {R"("closed":true)", R"("closed":"yes")", R"("is_closed":1)", R"("status":"Closed")",
          R"("passable":"no")", R"("access":"no")", R"("highway":"footway")", R"("oneway":"-1")"}) {
        EXPECT_NEAR(steps(*roads(closed), a, c), 4, 2e-3) << closed;
    }
    EXPECT_NEAR(steps(*roads(R"("oneway":"-1")"), c, a), 2, 1e-3);
}

TEST(Roads, DoNotReachWhatLiesOnOrBeyondAClosedOne) {
    EXPECT_EQ(roads(R"("closed":true)")->region(ab), -1);
    EXPECT_THAT(refusal([] { roads(R"("closed":true)", R"("closed":true)"); }),
                HasSubstr("no open road of roads.json leads there"));
    EXPECT_THAT(refusal([] { roads(R"("closed":"maybe")"); }),
                HasSubstr("neither open nor closed"));
}

}  // namespace
}  // namespace gridmend

#include "formats/damage_list.hpp"
#include "in_memory.hpp"

namespace gridmend::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Components 0 to 3 are sub, l1, l2 and tie.
const Network& town() {
    static const Network network({{"sub", "substation", true}, {"a", "", false, 10}, {"b"}},
                                 {{"l1", 0, 1, "distribution"},
                                  {"l2", 1, 2, "distribution"},
                                  {"tie", 0, 2, "distribution", false}});
    return network;
}

struct List {
    std::vector<DamageRow> rows;
    Notes notes;

    explicit List(const std::string& text, const std::vector<std::string>& columns = {},
                  const Network& network = town()) {
        InputFiles files = in_memory({{"d.csv", text}});
        rows = read_damage(files, "d.csv", network, columns, notes);
    }

    double days() const { return rows.at(0).days.value_or(-1); }
};

std::string fault_of(const std::string& text, const Network& network = town()) {
    return refusal([&] { return List(text, {}, network); });
}

TEST(Damage, TakesEverySpellingOfAState) {
    const std::vector<std::vector<std::string>> spellings = {
        {"undamaged", "0", "None", "Repaired", "OK", "not damaged", "No damage"},
        {"minor", "1", " Slight", "light", "Slightly damaged"},
        {"moderate", "2.0", "DS2", "Medium*"},
        {"extensive", "3", "Extensive damage", "Major", "SEVERE", "heavily damaged"},
        {"complete", "4", "COMPLETE", "Destroyed", "collapsed", "Total loss"}};
    for (int state = 0; state < spellings.size(); ++state) {
        for (const std::string& word : spellings[state]) {
            EXPECT_EQ(static_cast<int>(List("id,state\nl1," + word).rows.at(0).state), state)
                << word;
        }
    }
    EXPECT_THAT(List("id,state\nl1,Major").notes, mentions("\"major\" as extensive"));
}

TEST(Damage, KeepsOrderDaysAndProgress) {
    const auto rows = List("ID;State;Days;In progress\nL2;minor;1,5;yes\n\nsub;4;;\n").rows;
    ASSERT_EQ(rows.size(), 2);
    EXPECT_EQ(rows[0].component, 2);
    EXPECT_EQ(rows[0].days, 1.5);
    EXPECT_TRUE(rows[0].in_progress);
    EXPECT_FALSE(rows[1].days || rows[1].in_progress);
    EXPECT_EQ(rows[1].where.line, 4);
    EXPECT_TRUE(List("id,state\n").rows.empty());
}

TEST(Damage, KnowsATimeByItsHeadingOrItsValues) {
    for (const char* text :
         {"id,state,est. hours\nl1,minor,6", "id,state,Repair Time (h)\nl1,minor,6",
          "id,state,EstimatedMinutes\nl1,minor,360", "id,state,duration_days\nl1,minor,0.25",
          "id,state,ETR\nl1,minor,6 hrs", "id,state,days\nl1,minor,6 h", "id,hours\nl1,6",
          "id,hours\nl1,6:00", "id,days\nl1,~5h60", "id,state,time\n,,h\nl1,minor,6",
          "id,days,hours\nl1,0.25,6", "id,days,hours\nl1,,6"}) {
        EXPECT_DOUBLE_EQ(List(text).days(), 0.25) << text;
    }
    EXPECT_DOUBLE_EQ(List("id,hours\nl1,1 d 6 h").days(), 1.25);
    EXPECT_DOUBLE_EQ(List("id,hours\nl1,30:00:00").days(), 1.25);
    EXPECT_DOUBLE_EQ(List("id,hours\nl1,2 weeks").days(), 14);
}

TEST(Damage, LeavesTimesThatAreNoWork) {
    for (const char* text :
         {"id,state,hours out\nl1,minor,6", "id,state,Travel time (h)\nl1,minor,6",
          "id,state,Time reported\nl1,minor,6:30", "id,state,days since report\nl1,minor,2"}) {
        EXPECT_FALSE(List(text).rows.at(0).days) << text;
    }
}

TEST(Damage, StopsAtATimeThatItCannotSettle) {
    const std::string text = "id,state,estimate\nl1,minor,6";
    EXPECT_THAT(fault_of(text), HasSubstr("d.csv:1: the column \"estimate\" looks like a repair"));
    EXPECT_THAT(fault_of(text), HasSubstr("damage_columns option: hours=\"estimate\""));
    EXPECT_EQ(List(text, {"hours=estimate"}).days(), 0.25);
    EXPECT_EQ(List(text, {"days=estimate"}).days(), 6);
    EXPECT_FALSE(List(text, {"days="}).rows.at(0).days);
    EXPECT_THAT(fault_of("id,state,duration\nl1,minor,6"), HasSubstr("has no unit"));
    EXPECT_THAT(fault_of("id,days,hours\nl1,2,6"), HasSubstr("is not the 2 days of another"));
    for (const std::string range : {"4-6", "4 to 6 h", "4\u20136"})
        EXPECT_THAT(fault_of("id,state,estimate\nl1,1," + range), HasSubstr("looks like a repair"));
    EXPECT_THAT(fault_of("id,state,hours\nl1,1,4-6"), HasSubstr("d.csv:2: \"hours\" is \"4-6\""));
    EXPECT_THAT(fault_of("id,hours\nl1,4-6\nl2,3"), HasSubstr("d.csv:2: \"hours\" is \"4-6\""));
}

TEST(Damage, FollowsTheStatusOfTheWork) {
    const auto rows =
        List("id,damage,status\nsub,major,Repaired\nl1,major,In progress\nl2,major,Open").rows;
    EXPECT_EQ(rows.at(0).state, DamageState::undamaged);
    EXPECT_TRUE(rows.at(1).in_progress);
    EXPECT_EQ(rows.at(2).state, DamageState::extensive);
    EXPECT_EQ(List("id,state,Fixed?\nl1,4,yes").rows.at(0).state, DamageState::undamaged);
    EXPECT_THAT(fault_of("id,state\nl1,completed"), HasSubstr("may mean the repair or the damage"));
}

TEST(Damage, NamesALineByItsEndsInEitherOrder) {
    EXPECT_EQ(List("from,to,state\nB,a,minor").rows.at(0).component, 2);
    const auto mixed = List("id,From Pole,To Pole,state\nsub,,,minor\n,sub,a,minor").rows;
    EXPECT_EQ(mixed.at(0).component, 0);
    EXPECT_EQ(mixed.at(1).component, 1);
    EXPECT_THAT(fault_of("id,from,to,state\nl1,a,b,1"), HasSubstr("that is \"l2\""));

    const Network twins({{"s", "", true}, {"t"}, {"u"}},
                        {{"x", 0, 1, "distribution"}, {"y", 1, 0, "distribution"}});
    EXPECT_THAT(fault_of("from,to,state\ns,t,1", twins), HasSubstr("2 lines (\"x\", \"y\")"));
    EXPECT_THAT(fault_of("from,to,state\ns,u,1", twins), HasSubstr("by no single line"));
}

TEST(Damage, TakesTheComponentAndNotTheTicket) {
    EXPECT_EQ(List("ID,Asset,State\n9001,l2,minor").rows.at(0).component, 2);
}

TEST(Damage, MatchesALooseIdOnlyWhereOneFits) {
    const Network feeder({{"s", "", true}, {"5"}}, {{"line.sa", 0, 1, "distribution"},
                                                    {"007", 0, 1, "distribution"},
                                                    {"line.t1", 0, 1, "distribution"},
                                                    {"transformer.t1", 0, 1, "distribution"},
                                                    {"line.5", 0, 1, "distribution"}});
    const List list("id,state\nSA,1\n7.0,1", {}, feeder);
    EXPECT_EQ(list.rows.at(0).component, 0);
    EXPECT_EQ(list.rows.at(1).component, 1);
    EXPECT_THAT(list.notes, mentions("\"SA\" to \"line.sa\""));
    EXPECT_THAT(fault_of("id,state\nt1,1", feeder), HasSubstr("it could be any of 2 ids"));
    EXPECT_THAT(fault_of("id,state\n5,1", feeder), HasSubstr("for \"line.5\", write that"));
    EXPECT_THAT(fault_of("id,state\n7E+00,1", feeder), HasSubstr("is not a component"));
}

TEST(Damage, CountsRepeatsOnceUnlessTheyDisagree) {
    const List list("id,state,days\nl1,major,\nl2,1,\nL1,extensive,2");
    ASSERT_EQ(list.rows.size(), 2);
    EXPECT_EQ(list.days(), 2);
    EXPECT_THAT(list.notes, mentions("1 repeated row"));
    for (const char* later : {"l1,3,1,no", "l1,1,2,no", "l1,1,1,yes", "l1,repaired"}) {
        EXPECT_THAT(fault_of(std::string("id,state,days,in_progress\nl1,1,1,no\n") + later),
                    HasSubstr("d.csv:3: \"id\" is \"l1\", which is already on line 2, with"));
    }
}

TEST(Damage, LeavesOutTotalsAndFootnotesButNoMistypedRow) {
    EXPECT_EQ(List("id,hours\nl1,6*\nl2,3\nTotal,9\n\n* if the pole is sound").rows.size(), 2);
    EXPECT_THAT(fault_of("id,state\nl1,minor\n\nthe old mill line,major"),
                HasSubstr("d.csv:4: \"id\" is \"the old mill line\""));
}

TEST(Damage, NamesTheLineOfEachFault) {
    const std::pair<std::string, std::string> cases[] = {
        {"subb,minor",
         "d.csv:2: \"id\" is \"subb\", which is not a component of the network; did "
         "you mean \"sub\"?"},
        {"a,minor", "has no kind"},
        {"l1,moderat", "did you mean \"moderate\"?"},
        {"l1,5", "or 0 to 4"},
        {"l1,", "\"state\" is empty"},
        {"l1,down", "does not say how badly"},
        {"l1,1,0", "is not above 0"}};
    for (const auto& one : cases) {
        EXPECT_THAT(fault_of("id,state,days\n" + one.first), HasSubstr(one.second));
    }
}

TEST(Priority, IsTheOrderOfTheIdColumn) {
    InputFiles files = in_memory({{"p.csv", "Hospitals first\nid\ntie\nsub\n"}});
    EXPECT_THAT(read_priority(files, "p.csv", town()), ElementsAre(3, 0));
}

}  // namespace
}  // namespace gridmend::test

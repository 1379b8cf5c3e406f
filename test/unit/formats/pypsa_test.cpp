#include "formats/pypsa/pypsa.hpp"

#include "bus_models.hpp"

namespace gridmend::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Texts in_folder(const Texts& tables) {
    Texts texts;
    for (const auto& [name, text] : tables) texts["n/" + name] = text;
    return texts;
}

/// Buses s, a and b at 20 kV with a generator at s, unless `tables` has others.
LoadedNetwork from_folder(Texts tables) {
    tables.insert(
        {{"buses.csv", "name,v_nom\ns,20\na,20\nb,20\n"}, {"generators.csv", "name,bus\ng,s\n"}});
    return read_model(read_pypsa, in_folder(tables), "n");
}

TEST(Pypsa, ColumnsAndTablesOfDefaultsMayBeLeftOut) {
    const LoadedNetwork loaded = from_folder({{"buses.csv", "Bus\n1\n01\nNA\n"},
                                              {"generators.csv", ",bus\n1,01\n"},
                                              {"lines.csv", "Line,bus0,bus1,name\n1,1,NA,x\n"}});
    EXPECT_THAT(node_rows(loaded.network),
                ElementsAre("1 substation", "01 substation source", "NA substation"));
    EXPECT_THAT(link_rows(loaded.network), ElementsAre("line.1 1>NA transmission"));
    EXPECT_THAT(loaded.notes, mentions("no base voltages"));
    EXPECT_THAT(loaded.notes, testing::Not(mentions("coordinates")));
}

TEST(Pypsa, BranchesAreOpenIfInactiveAndSkippedIfUnbuilt) {
    const LoadedNetwork loaded = from_folder(
        {{"buses.csv", "name,v_nom,carrier\ns,380,AC\na,220,wires\nb,20,\nd,320,DC\n"},
         {"lines.csv",
          "name,bus0,bus1,length,active,num_parallel,s_nom_extendable,s_nom_opt\n"
          "on,s,a,12.5,True,0.5,False,0\noff,s,a,3,False,1,False,0\nnone,s,a,3,True,0,False,0\n"
          "option,s,a,3,True,1,True,0\nchosen,s,a,3,True,1,True,90\n"},
         {"transformers.csv", "name,bus0,bus1\non,a,b\n"},
         {"links.csv", "name,bus0,bus1,p_nom\nconverter,s,d,inf\nspare,s,d,0\n"}});
    EXPECT_THAT(link_rows(loaded.network),
                ElementsAre("line.on s>a transmission", "line.off s>a transmission open",
                            "line.none s>a transmission open", "line.chosen s>a transmission",
                            "transformer.on a>b substation", "link.converter s>d substation",
                            "link.spare s>d substation open"));
    EXPECT_EQ(loaded.network.links()[0].length_km, 12.5);
    EXPECT_THAT(loaded.notes, mentions("skipped 1 line (\"line.option\")"));
    EXPECT_THAT(loaded.notes, mentions("2 links between electric buses"));
}

TEST(Pypsa, SourcesAreGeneratorsThatCanGivePower) {
    const std::pair<std::string, bool> cases[] = {
        {"g,a,5,,,,,,,,", true},      {"g,a,0,,,,,,,,", false},
        {"g,a,0,2,,,,,,,", true},     {"timed,a,0,,,,,,,,", true},
        {"g,a,0,,Slack,,,,,,", true}, {"g,a,0,,Slack,True,,,,,", false},
        {"g,a,0,,,True,7,,,,", true}, {"g,a,5,,,,,False,,,", false},
        {"g,a,5,,,,,,-1,,", false},   {"g,a,5,,,,,,,0,", false},
        {"g,a,5,,,,,,,,load", false}, {"a load shedding,a,5,,,,,,,,", false}};
    for (const auto& [row, is_source] : cases) {
        const LoadedNetwork loaded = from_folder(
            {{"generators.csv",
              "name,bus,p_nom,p_set,control,p_nom_extendable,p_nom_opt,active,sign,p_max_pu,"
              "carrier\nmain,s,1\n" +
                  row},
             {"generators-p_set.csv", ",timed,main\n0,0\n1,3\n"}});
        EXPECT_EQ(loaded.network.nodes()[1].source, is_source) << row;
    }
}

TEST(Pypsa, OtherCarriersGiveOnlyTheirPowerPlants) {
    const LoadedNetwork loaded = from_folder(
        {{"buses.csv",
          "name,v_nom,carrier\ns,20,AC\na,20,low voltage\nb,20,AC\ngas,1,gas\nheat,1,heat\n"
          "cell,1,battery\n"},
         {"generators.csv", "name,bus\nwell,gas\n"},
         {"links.csv",
          "name,bus0,bus1,bus2,efficiency2\nchp,gas,heat,s,0.3\nboiler,gas,heat,a,-0.1\n"
          "charge,a,cell,,1\ndischarge,cell,b,,1\npump,b,heat,,1\n"},
         {"stores.csv", "name,bus\nbattery,cell\n"},
         {"storage_units.csv", "name,bus,p_nom\npumped,b,9\n"},
         {"loads.csv", "name,bus,p_set\nwarmth,heat,9\nlight,a,1\n"}});
    EXPECT_THAT(node_rows(loaded.network), ElementsAre("s substation source", "a 1000", "b"));
    EXPECT_TRUE(loaded.network.links().empty());
    EXPECT_THAT(loaded.notes, mentions("3 carriers (\"battery\", \"gas\", \"heat\")"));
    EXPECT_THAT(loaded.notes, mentions("2 storage units"));
}

TEST(Pypsa, LoadsAreTakenAtTheirJointPeak) {
    const LoadedNetwork loaded = from_folder(
        {{"loads.csv",
          "name,bus,p_set,active,sign\n0,a,50,True,-1\n1,b,0,True,-1\nflat,s,2,True,-1\n"
          "off,s,0,False,-1\nsolar,s,4,True,1\n"},
         {"loads-p_set.csv", "snapshot,1,0,off,lost\n0,1,0,99,9\nnoon,3,4,0\nnight,1,5,0\n"}});
    EXPECT_THAT(node_rows(loaded.network),
                ElementsAre("s substation source 2000", "a 4000", "b 3000"));
    EXPECT_THAT(loaded.notes, mentions("at \"noon\", where their sum is the highest of 3"));
    EXPECT_THAT(loaded.warnings, mentions("1 column (\"lost\") of loads-p_set.csv"));
}

TEST(Pypsa, ASeriesMayHaveDecimalCommas) {
    const LoadedNetwork loaded = from_folder(
        {{"loads.csv", "name,bus\nmill,a\n"}, {"loads-p_set.csv", ";mill\n0;0,25\n1;0,5\n"}});
    EXPECT_EQ(loaded.network.nodes()[1].demand, 500);
}

TEST(Pypsa, PositionsAreDegreesUnlessTheyAreADrawing) {
    const auto position = [](const std::string& rows) {
        return from_folder({{"buses.csv", "name,x,y\n" + rows},
                            {"network.csv", "name,pypsa_version,srid\n,0.35.1,4326\n"}})
            .network.nodes()
            .back()
            .position;
    };
    EXPECT_EQ(position("s,8.71,50.12\na,8.72,50.1\nb,0,0\n").value_or(Position()).lat, 50.12);
    EXPECT_EQ(position("s,8.71,50.12\na,8.72,50.1\nb,,50\n").value_or(Position()).lon, 8.71);
    EXPECT_FALSE(position("s,0,0\na,1,0\nb,1,2\n"));
}

TEST(Pypsa, RefusesByFileLineAndCause) {
    const std::pair<Texts, std::string> cases[] = {
        {{{"lines.csv", "name,bus0,bus1\nl,s,A\n"}},
         "n/lines.csv:2: \"bus1\" is \"A\", which is not in buses.csv"},
        {{{"lines.csv", "name,bus0\nl,s\n"}}, "n/lines.csv:1: there is no \"bus1\" column"},
        {{{"buses.csv", "name\ns\ns\n"}}, "n/buses.csv:3: \"name\" is \"s\", which is already on"},
        {{{"loads.csv", "name,bus,p_set\nl,a,much\n"}}, "n/loads.csv:2: \"p_set\" is \"much\""},
        {{{"loads.csv", "name,bus\n1,a\n"}, {"loads-p_set.csv", ",2\n0,1\n"}},
         "n/loads-p_set.csv:1: no column has the name of a row in loads.csv"},
        {{{"loads.csv", "name,bus\nl,a\n"}, {"loads-p_set.csv", ",l,l\n0,1,2\n"}}, "is repeated"}};
    for (const auto& one : cases) {
        EXPECT_THAT(refusal([&] { from_folder(one.first); }), HasSubstr(one.second));
    }
}

TEST(Pypsa, IsToldFromOrdinaryTables) {
    const std::string lines = "name,bus0,bus1\n";
    const std::pair<Texts, bool> cases[] = {
        {{{"network.csv", "name,pypsa_version\n"}}, true},
        {{{"lines.csv", lines}, {"loads.csv", "name,bus,p_set\n"}}, true},
        {{{"links.csv", lines}, {"loads.csv", "name,bus\n"}, {"loads-p_set.csv", ""}}, true},
        {{{"lines.csv", lines}, {"generators.csv", "name,bus,p_nom\n"}}, true},
        {{{"lines.csv", lines}}, false},
        {{{"lines.csv", lines}, {"loads.csv", "bus,kw\n"}, {"network.csv", "name\n"}}, false},
        {{{"lines.csv", "id,bus1,bus2\n"}, {"loads.csv", "name,bus,p_set\n"}}, false}};
    for (auto [tables, expected] : cases) {
        tables["buses.csv"] = "name,v_nom\n";
        InputFiles files = in_memory(in_folder(tables));
        EXPECT_EQ(is_pypsa_folder(files, "n"), expected) << testing::PrintToString(tables);
    }
}

TEST(Pypsa, TellingReadsNoFileOfAPlainPairOfTables) {
    const TempFolder folder;
    folder.write("buses.csv", "id,demand\n");
    folder.write("lines.csv", "from,to\n");
    InputFiles files;
    EXPECT_FALSE(is_pypsa_folder(files, folder.path()));
    EXPECT_TRUE(files.record().files.empty());
}

}  // namespace
}  // namespace gridmend::test

#include "mat_bytes.hpp"

namespace gridmend::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class MatFile : public testing::Test {
  protected:
    void SetUp() override {
        if (!has_matio()) GTEST_SKIP() << "This build has no matio";
    }

    std::string bus(double second_number = 2) const {
        return mat.matrix("", {{1, 3, 0, 0, 0, 0, 1, 1, 0, 69},
                               {second_number, 1, 0.25, 0, 0, 0, 1, 1, 0, 12.5}});
    }

    std::string case_named(const std::string& name, const std::string& buses,
                           std::size_t copies = 1) const {
        return mat.structure(name,
                             {{"bus", buses},
                              {"gen", mat.matrix("", {{1, 0, 0, 0, 0, 1, 100, 1, 9}})},
                              {"branch", mat.matrix("", {{1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1}})}},
                             copies);
    }

    std::string fault(const std::string& variables) const {
        return refusal([&] { from_mat(mat.file(variables)); });
    }

    MatWriter mat;
};

// SciPy wrote the first two and matio the third, each with the same case.
TEST_F(MatFile, ReadsSparseAndIntegerArraysFromOtherWriters) {
    for (const std::string name : {"struct_v7.mat", "variables_v5.mat", "struct_v73.mat"}) {
        InputFiles files;
        const LoadedNetwork loaded =
            from_mat(files.read(source_path("test/fuzz/samples/matpower_mat/" + name)));
        EXPECT_THAT(node_rows(loaded.network),
                    ElementsAre("1 substation source", "2 1500", "5 250"))
            << name;
        EXPECT_THAT(link_rows(loaded.network),
                    ElementsAre("branch.1 1>2 substation", "branch.2 2>5 distribution open"));
        EXPECT_THAT(loaded.notes, mentions("skipped 1 DC line"));
    }
}

TEST_F(MatFile, AmongSeveralCasesOnlyMpcIsTheOne) {
    const std::string other = case_named("before", bus(7));
    EXPECT_EQ(fault(other + case_named("mpc", bus()) + case_named("after", bus(7))), "(accepted)");
    EXPECT_THAT(fault(other + case_named("after", bus())),
                HasSubstr("c.mat: there are 2 cases (\"before\", \"after\")"));
    EXPECT_THAT(fault(case_named("mpc", bus(), 2)), HasSubstr("\"mpc\" is an array of cases"));
}

TEST_F(MatFile, OtherVariablesAreNotLookedInto) {
    const std::string object = mat.array(17, {1, 1}, "table", "anything");
    EXPECT_EQ(fault(object + mat.structure("s", {{"t", object}}) + case_named("c", bus())),
              "(accepted)");
}

TEST_F(MatFile, RefusesByRowAndCause) {
    const std::string no_entries = mat.element(5, "") + mat.element(5, "") + mat.element(9, "");
    const std::pair<std::string, std::string> cases[] = {
        {bus(1), "c.mat: in row 2, bus 1 is a duplicate of that in row 1"},
        {bus(7), "c.mat: in row 1, T_BUS is 2, which is not in the bus table"},
        {mat.matrix("", {{1, 3}}), "bus has 2 columns, and needs at least 10"},
        {mat.array(4, {1, 1}, "", mat.element(16, "x")), "bus is not a matrix of real numbers"},
        {mat.array(5, {1 << 30, 13}, "", no_entries), "bus unpacks to more than the limit"},
        {mat.array(6, {9, 13}, "", mat.element(2, "short")), "cut short or damaged"},
        {mat.array(1, {1 << 30, 1 << 30}, "", ""), "bus is not a matrix of real numbers"}};
    for (const auto& [buses, message] : cases) {
        EXPECT_THAT(fault(mat.compressed(case_named("c", buses))), HasSubstr(message));
    }
    EXPECT_THAT(fault(mat.matrix("x", {{1}})), HasSubstr("there is no bus table"));
    EXPECT_THAT(refusal([] { from_mat("# Created by Octave\n"); }), HasSubstr("save -v7"));
}

TEST_F(MatFile, NoCutOrChangedByteOfACompressedCaseGoesUnseen) {
    const std::string whole = mat.compressed(case_named("mpc", bus()));
    ASSERT_EQ(fault(whole), "(accepted)");
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string changed = whole;
        changed[at] ^= 2;
        EXPECT_THAT(fault(changed), testing::StartsWith("c.mat: ")) << at;
        EXPECT_THAT(fault(whole.substr(0, at)), testing::StartsWith("c.mat: ")) << at;
    }
}

}  // namespace
}  // namespace gridmend::test

// A random grid, written in each format, version and style, must read back as it was made.

#include <fmt/ranges.h>
#include <rapidcheck.h>

#include <set>

#include "formats/pandapower/pandapower.hpp"
#include "formats/psse/psse.hpp"
#include "formats/pypsa/pypsa.hpp"
#include "mat_bytes.hpp"
#include "pandas_text.hpp"

namespace gridmend::test {
namespace {

int pick(int bound) { return *rc::gen::resize(100, rc::gen::inRange(0, bound)); }

struct RandomBus {
    int number = 0;
    int kv = 0;
    double mw = 0;  ///< In eighths, which every format holds exactly.
    bool generates = false;
};

struct RandomBranch {
    int from = 0;
    int to = 0;
    bool transforms = false;
    bool closed = false;
};

/// Each bus has a generator, which may be out of service.
struct RandomGrid {
    RandomGrid() {
        for (int bus = 0, size = 2 + pick(8); bus < size; ++bus) {
            buses.push_back({10 * bus + 1 + pick(9), pick(2) == 0 ? 20 : 110, pick(99) / 8.0,
                             bus == 0 || pick(4) == 0});
            for (int count = bus == 0 ? 0 : pick(3); count > 0; --count) {
                const RandomBus& from = buses[pick(bus)];
                branches.push_back(
                    {from.number, buses[bus].number, from.kv != buses[bus].kv, pick(4) > 0});
                kinds.emplace_back(branches.back().transforms ? "substation"
                                   : from.kv == 20            ? "distribution"
                                                              : "transmission");
            }
        }
    }

    void check(const Network& network) const {
        RC_ASSERT(network.nodes().size() == buses.size());
        for (std::size_t i = 0; i < buses.size(); ++i) {
            const Node& node = network.nodes()[i];
            RC_ASSERT(node.id == std::to_string(buses[i].number));
            RC_ASSERT(node.source == buses[i].generates);
            RC_ASSERT(node.demand == 1000 * buses[i].mw);
        }
        std::multiset<std::string> read;
        for (const std::string& row : link_rows(network)) read.insert(row.substr(row.find(' ')));
        std::multiset<std::string> made;
        for (std::size_t i = 0; i < branches.size(); ++i) {
            made.insert(fmt::format(" {}>{} {}{}", branches[i].from, branches[i].to, kinds[i],
                                    branches[i].closed ? "" : " open"));
        }
        RC_ASSERT(read == made);
    }

    std::vector<RandomBus> buses;
    std::vector<RandomBranch> branches;
    std::vector<std::string> kinds;  ///< Per branch.
};

/// Each value that gridmend must not take for a status is 7.
std::string as_raw_file(const RandomGrid& grid, int version) {
    const auto sevens = [](int count) {
        return fmt::format("{}", fmt::join(std::vector(count, 7), ","));
    };
    std::string buses;
    std::string loads;
    std::string generators;
    for (const RandomBus& bus : grid.buses) {
        buses += fmt::format("{},'A/B',{},2,{}\n", bus.number, bus.kv, sevens(7));
        loads += fmt::format("{0},'1',1,1,1,{1},7,{2},7,{2},7\n{0},'2',0,1,1,7\n", bus.number,
                             bus.mw / 2, bus.mw / 4);
        generators += fmt::format("{},'1',{},{:d},7,7\n", bus.number,
                                  sevens(version == 35 ? 13 : 12), bus.generates);
    }
    std::string lines;
    std::string transformers;
    int circuit = 0;
    for (const auto& [from, to, transforms, closed] : grid.branches) {
        if (transforms) {
            transformers += fmt::format("{},{},0,'{}',{},'T',{:d}\n0,7\n7\n7\n", from, to,
                                        ++circuit, sevens(6), closed);
        } else {
            lines +=
                fmt::format("{},{},'{}',7,7,7,{},{:d},7\n", from, pick(2) == 0 ? to : -to,
                            ++circuit, version >= 34 ? "'L'," + sevens(16) : sevens(7), closed);
        }
    }
    std::string text = fmt::format(
        "0,100,{}\n\n\n{}{}0\n{}0\n{}{}0\n@! I,J\n{}0\n{}{}0\nQ\n", version,
        version >= 34 && pick(2) == 0 ? "GENERAL,THRSHZ=0.0001\n0\n" : "", buses, loads,
        version >= 31 ? "0\n" : "", generators, lines, version >= 34 ? "0\n" : "", transformers);
    if (pick(2) == 0) std::replace(text.begin(), text.end(), ',', ' ');
    return text;
}

std::string as_mat_file(const RandomGrid& grid) {
    std::map<std::string, MatWriter::Rows> tables = {{"branch", {}}};
    for (const RandomBus& bus : grid.buses) {
        tables["bus"].push_back({1.0 * bus.number, 2, bus.mw, 7, 7, 7, 7, 7, 7, 1.0 * bus.kv});
        tables["gen"].push_back({1.0 * bus.number, 7, 7, 7, 7, 7, 7, 1.0 * bus.generates, 7});
    }
    for (const auto& [from, to, transforms, closed] : grid.branches) {
        tables["branch"].push_back(
            {1.0 * from, 1.0 * to, 7, 7, 7, 7, 7, 7, 1.0 * transforms, 7, 1.0 * closed});
    }
    const MatWriter mat{pick(2) == 0};
    const auto stored = [&](const std::string& variable) {
        return pick(2) == 0 ? variable : mat.compressed(variable);
    };
    std::string variables;
    MatWriter::Fields fields;
    for (const auto& [name, rows] : tables) {
        variables += stored(mat.matrix(name, rows));
        fields.emplace_back(name, mat.matrix("", rows));
    }
    return mat.file(pick(2) == 0 ? variables : stored(mat.structure("winter", fields)));
}

std::string as_pandapower_file(const RandomGrid& grid, PandapowerLayout layout) {
    const bool in_kw = layout == PandapowerLayout::columns || layout == PandapowerLayout::bare;
    std::map<std::string, FrameRows> frames = {
        {"bus", {"vn_kv"}},
        {"load", {in_kw ? "bus|p_kw|scaling" : "bus|p_mw|scaling"}},
        {"ext_grid", {"bus|in_service"}},
        {"line", {"from_bus|to_bus|in_service"}},
        {"trafo", {"hv_bus|lv_bus|in_service"}},
        {"switch", {"bus|element|et|closed"}}};
    for (const auto& [number, kv, mw, generates] : grid.buses) {
        frames["bus"].push_back(fmt::format("{}|{}", number, kv));
        frames["load"].push_back(fmt::format("{0}|{0}|{1}|0.5", number, (in_kw ? 2000 : 2) * mw));
        frames["ext_grid"].push_back(fmt::format("{0}|{0}|{1}", number, generates));
    }
    int index = 0;
    for (const auto& [from, to, transforms, closed] : grid.branches) {
        const bool by_switch = pick(2) == 0;
        frames[transforms ? "trafo" : "line"].push_back(
            fmt::format("{}|{}|{}|{}", ++index, from, to, closed || by_switch));
        frames["switch"].push_back(fmt::format("{0}|{1}|{0}|\"{2}\"|{3}", index, to,
                                               transforms ? 't' : 'l', closed || !by_switch));
    }
    return pandapower_json(frames, layout);
}

Texts as_pypsa_folder(const RandomGrid& grid) {
    Texts files = {{"n/buses.csv", "name,v_nom\n"},
                   {"n/loads.csv", "name,bus,p_set\n"},
                   {"n/generators.csv", "name,bus,p_nom,active\n"},
                   {"n/lines.csv", "name,bus0,bus1,active\n"},
                   {"n/transformers.csv", "name,bus0,bus1,active\n"}};
    std::string series[] = {"", "0", "1"};
    for (const auto& [number, kv, mw, generates] : grid.buses) {
        const bool varies = pick(2) == 0;
        files["n/buses.csv"] += fmt::format("{},{}\n", number, kv);
        files["n/loads.csv"] += fmt::format("{0},{0},{1}\n", number, varies ? 7 : mw);
        files["n/generators.csv"] += fmt::format("{0},{0},7,{1}\n", number, generates);
        if (!varies) continue;
        series[0] += fmt::format(",{}", number);
        series[1] += fmt::format(",{:.4f}", mw / 2);
        series[2] += fmt::format(",{:.4f}", mw);
    }
    if (!series[0].empty()) files["n/loads-p_set.csv"] = fmt::format("{}", fmt::join(series, "\n"));
    int name = 0;
    for (const auto& [from, to, transforms, closed] : grid.branches) {
        files[transforms ? "n/transformers.csv" : "n/lines.csv"] +=
            fmt::format("{},{},{},{}\n", ++name, from, to, closed);
    }
    return files;
}

TEST(BusModelProperties, RawFilesOfEachVersionReadBack) {
    EXPECT_TRUE(rc::check([] {
        const RandomGrid grid;
        for (int version = 30; version <= 35; ++version) {
            const std::string text = as_raw_file(grid, version);
            RC_ASSERT(looks_like_psse(text));
            grid.check(read_model(read_psse, {{"c", text}}, "c").network);
        }
    }));
}

TEST(BusModelProperties, MatFilesReadBack) {
    if (!has_matio()) GTEST_SKIP() << "This build has no matio";
    EXPECT_TRUE(rc::check([] {
        const RandomGrid grid;
        grid.check(from_mat(as_mat_file(grid)).network);
    }));
}

TEST(BusModelProperties, PandapowerFilesOfEachLayoutReadBack) {
    EXPECT_TRUE(rc::check([] {
        using enum PandapowerLayout;
        const RandomGrid grid;
        for (const PandapowerLayout layout : {columns, bare, in_a_string, current}) {
            const std::string text = as_pandapower_file(grid, layout);
            RC_ASSERT(looks_like_pandapower(text));
            grid.check(read_model(read_pandapower, {{"c", text}}, "c").network);
        }
    }));
}

TEST(BusModelProperties, PypsaFoldersReadBack) {
    EXPECT_TRUE(rc::check([] {
        const RandomGrid grid;
        grid.check(read_model(read_pypsa, as_pypsa_folder(grid), "n").network);
    }));
}

}  // namespace
}  // namespace gridmend::test

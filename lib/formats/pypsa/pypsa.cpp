#include "formats/pypsa/pypsa.hpp"

#include <fmt/format.h>

#include "formats/csv.hpp"
#include "formats/grid/json_tree.hpp"
#include "formats/pypsa/electric_grid.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace pypsa {
namespace {

/// Nothing for EPSG:4326, which PyPSA states by default, even for a drawing.
std::string stated_crs(const ElectricGrid& grid) {
    constexpr double default_srid = 4326;
    if (const auto file = find_file(grid.files, grid.folder, "network.csv")) {
        const Table table = read_csv(grid.files, *file, {"name", "srid", "pypsa_version"});
        const Column column = table.find_column({"srid"});
        if (table.rows() > 0 && !table.cell(0, column).missing()) {
            const double srid = table.cell(0, column).number();
            return srid == default_srid ? "" : fmt::format("EPSG:{}", srid);
        }
    }
    const auto file = find_file(grid.files, grid.folder, "crs.json");
    if (!file) return "";
    const std::string wkt = parse_json_tree(read_text(grid.files, *file), *file)["_crs"].text;
    return wkt.ends_with("ID[\"EPSG\",4326]]") ? "" : wkt;
}

/// 0, 0 is the default. Only in a drawing can it be a place, and `finish` judges that.
void place_buses(ElectricGrid& grid) {
    Draft& draft = grid.model.draft();
    const std::string crs = stated_crs(grid);
    std::vector<int> at_zero;
    for (int row = 0; row < grid.buses.rows(); ++row) {
        const std::optional<int> node = grid.nodes[row];
        if (!node) continue;
        const Cell x = grid.buses.cell(row, "x");
        const Cell y = grid.buses.cell(row, "y");
        const Position position =
            x.missing() || y.missing() ? Position() : Position{x.number(), y.number()};
        if (position.lon == 0 && position.lat == 0) at_zero.push_back(*node);
        draft.nodes[*node].position = position;
    }
    if (at_zero.size() == draft.nodes.size() || !crs.empty()) {
        for (const int node : at_zero) draft.nodes[node].position.reset();
    }
}

}  // namespace
}  // namespace pypsa

Draft read_pypsa(InputFiles& files, const std::filesystem::path& folder,
                 const NetworkOptions& /*options*/) {
    pypsa::ElectricGrid grid{files,
                             folder,
                             {files, folder, "buses"},
                             {files, folder, "links"},
                             BusModel(folder.string())};
    if (grid.buses.rows() == 0) grid.model.draft().fail("the folder has no buses in a buses.csv");
    grid.model.draft().notes.emplace_back(
        "took the loads' p_set as the demand, from MW to kW, and buses with an active generator as "
        "sources");
    pypsa::add_topology(grid);
    pypsa::place_buses(grid);
    pypsa::add_sources(grid);
    pypsa::add_loads(grid);
    return std::move(grid.model).with_kinds();
}

bool is_pypsa_folder(InputFiles& files, const std::filesystem::path& folder) {
    const auto is_there = [&](std::string_view name) {
        return pypsa::find_file(files, folder, name).has_value();
    };
    const auto shows = [&](std::string_view name, const ColumnNames& columns, std::size_t count) {
        const auto file = pypsa::find_file(files, folder, name);
        return file && names_shown(read_text(files, *file), is_one_of(columns)) >= count;
    };
    if (!is_there("buses.csv")) return false;
    if (shows("network.csv", {"pypsa_version", "srid"}, 1)) return true;
    if (!is_there("loads.csv") && !is_there("generators.csv")) return false;
    const auto joins = [&](std::string_view name) { return shows(name, {"bus0", "bus1"}, 2); };
    if (!joins("lines.csv") && !joins("links.csv") && !joins("transformers.csv")) return false;
    if (is_there("loads.csv")) {
        return is_there("loads-p_set.csv") || shows("loads.csv", {"p_set"}, 1);
    }
    return shows("generators.csv", {"p_nom", "p_set", "p_nom_extendable"}, 1) &&
           shows("buses.csv", {"v_nom"}, 1);
}

}  // namespace gridmend

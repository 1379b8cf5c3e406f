#include "formats/pandapower/pandapower.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/limits.hpp"
#include "formats/pandapower/elements.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace pandapower {
namespace {

/// From a GeoJSON point, which may be in a string, or else from x and y.
std::optional<Position> bus_position(const Frame& frame, int row, const std::string& file) {
    const JsonTree& geo = frame.value(row, "geo");
    if (geo.text.empty() && geo.items.empty()) {
        const std::optional<double> x = frame.optional_number(row, "x");
        const std::optional<double> y = frame.optional_number(row, "y");
        return x && y ? std::optional(Position{*x, *y}) : std::nullopt;
    }
    const JsonTree shape = unwrap(geo, file, fmt::format("the geo of bus {}", frame.index(row)));
    const JsonTree* point = &shape["coordinates"];
    if (point->item(0).length() > 0) point = &point->item(0);  // A busbar, drawn as a line.
    const std::optional<double> x = parse_number(point->item(0).text);
    const std::optional<double> y = parse_number(point->item(1).text);
    if (!x || !y) return std::nullopt;
    if (std::hypot(*x, *y) > limits::quantity) frame.fail(row, "geo", "is too large");
    return Position{*x, *y};
}

/// Version 3 has positions in the bus table. Earlier ones have a table of their own, which may
/// still list buses that were dropped.
void place_buses(const Net& net) {
    Draft& draft = net.model.draft();
    const Frame geodata = net.frame("bus_geodata");
    const Frame& frame = geodata.rows() > 0 ? geodata : net.buses;
    for (int row = 0; row < frame.rows(); ++row) {
        if (const std::optional<int> bus = net.buses.find(frame.index(row))) {
            draft.nodes[*bus].position = bus_position(frame, row, draft.file);
        }
    }
}

}  // namespace
}  // namespace pandapower

Draft read_pandapower(InputFiles& files, const std::filesystem::path& file,
                      const NetworkOptions& /*options*/) {
    const std::string name = file.string();
    const JsonTree tables =
        pandapower::unwrap(parse_json_tree(read_text(files, file), name), name, "the network");
    const pandapower::Frame buses(tables, "bus", name);
    if (buses.rows() == 0) {
        throw InputError({name}, "there are no buses, so this is not a pandapower network");
    }
    BusModel model(name);
    const std::vector<std::string> labels = buses.labels();
    for (int row = 0; row < buses.rows(); ++row) {
        model.add_bus(labels[row], buses.optional_number(row, "vn_kv").value_or(0),
                      buses.flag(row, "in_service", true));
    }
    const pandapower::Net net{tables, buses, model};
    pandapower::place_buses(net);
    pandapower::add_injections(net);
    pandapower::add_branches(net);
    return std::move(model).with_kinds();
}

bool looks_like_pandapower(std::string_view text) {
    const auto has = [&](std::string_view words) { return text.find(words) != text.npos; };
    if (!trim(text).starts_with('{')) return false;
    if (has("\"pandapowerNet\"")) return true;
    // Version 1 does not name its class. GeoJSON that was exported from a network has the same
    // words, but names its own type outside any string.
    return has("\"bus\"") && has("\"ext_grid\"") && has("vn_kv") && !has("\"FeatureCollection\"");
}

}  // namespace gridmend

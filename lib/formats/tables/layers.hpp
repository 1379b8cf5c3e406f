#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/draft/draft.hpp"
#include "formats/table.hpp"

namespace gridmend {

/// A point, or the vertices of a line. Empty for a row with no geometry.
using Shape = std::vector<Position>;

/// A table of nodes or of links, from CSV or GeoJSON.
struct Layer {
    Table table;
    std::vector<Shape> shapes;  ///< Per row from GeoJSON; none from CSV.
};

struct Layers {
    std::optional<Layer> nodes;
    std::optional<Layer> links;
};

/// Points, and polygons by their middles, are nodes; lines are links.
Layers parse_geojson(std::string_view text, const std::string& file);

/// Reads a folder of tables, or one table or GeoJSON file with those that belong beside it.
Draft read_tables(InputFiles& files, const std::filesystem::path& path,
                  const NetworkOptions& options);

/// Without `nodes`, the links' ends are the nodes. The buses of any `generators` are sources.
Draft draft_from_layers(const Layer* nodes, const Layer& links, const Table* generators,
                        const NetworkOptions& options);

// The steps of `draft_from_layers`.

void read_nodes(Draft& draft, const Layer& layer, const Table* generators,
                const NetworkOptions& options);

void read_links(Draft& draft, const Layer& layer, bool has_nodes, const NetworkOptions& options);

/// Whether every vertex is a possible longitude and latitude.
bool within_degrees(const std::vector<Shape>& shapes);

/// Adds `lines`, whose ends are not set, joined wherever an end meets a node or another line.
/// Nodes at one place are joined by links of the type "contact".
void join_by_geometry(Draft& draft, const std::vector<DraftLink>& lines,
                      const std::vector<Shape>& shapes);

}  // namespace gridmend

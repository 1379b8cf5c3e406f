#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads a workbook or a GIS file of several layers, a folder of tables or layers, or one table
/// with those that belong beside it.
Draft read_tables(InputFiles& files, const std::filesystem::path& path,
                  const NetworkOptions& options);

/// The tables in a folder that are nodes by their names: nodes.csv, or PowerNodes.csv if there is a
/// PowerArcs.csv.
std::vector<std::filesystem::path> node_tables(InputFiles& files,
                                               const std::filesystem::path& folder);

/// The table of links that goes with a table of nodes by its name, or an empty path.
std::filesystem::path link_table_for(InputFiles& files, const std::filesystem::path& nodes);

}  // namespace gridmend

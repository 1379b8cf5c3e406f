#pragma once

#include <optional>
#include <vector>

#include "formats/sheets/sheet.hpp"
#include "formats/tables/layers.hpp"

// Which of a network's tables a sheet is.
namespace gridmend {

/// Adds a sheet's points to the nodes and its lines to the links. Unless `holds_links` says, a
/// sheet that is not drawn holds links if it has a column for their far ends.
void add_sheet(Layers& layers, const Sheet& sheet, const NetworkOptions& options,
               std::optional<bool> holds_links = std::nullopt);

/// Whether the sheet has a column for each end of a link.
bool has_ends(const Sheet& sheet, const NetworkOptions& options);

/// Whether it has a column for a load's node, and the user has not turned its demand off.
bool may_hold_loads(const Sheet& sheet, const NetworkOptions& options);

/// Gives each sheet of a workbook, or layer of a GIS, its role by its title or else its header, and
/// says which it leaves out. `file` is named by errors.
Layers assign_roles(std::vector<Sheet> sheets, const NetworkOptions& options,
                    const std::string& file);

}  // namespace gridmend

#pragma once

#include <optional>

#include "formats/simcenter.hpp"
#include "hazard/kinds.hpp"
#include "study/section.hpp"

namespace gridmend {

/// The study file's [work]. Only the keys that are given are in effect.
WorkSettings read_work_section(Section& section);

/// The study file's [kinds.NAME] tables, over the built-in kinds. Classes are looked up in `table`
/// before HAZUS. `effective` gets a table for each kind.
Kinds read_kinds_section(Section& section, const std::optional<SimCenterTable>& table,
                         const WorkSettings& work, Value& effective);

}  // namespace gridmend

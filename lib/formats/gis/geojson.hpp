#pragma once

#include <string>
#include <string_view>

#include "formats/table.hpp"

namespace gridmend {

/// A FeatureCollection as a table, with a column for each property that any feature has. This does
/// not go through GDAL, so that it needs none and can name the line of a fault.
Table parse_geojson(std::string_view text, const std::string& file);

}  // namespace gridmend

#pragma once

#include <string_view>

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads what pandapower's `to_json` writes, in the layouts of versions 1 to 3. Demand is in kW.
Draft read_pandapower(InputFiles& files, const std::filesystem::path& file,
                      const NetworkOptions& options);

/// Whether decoded text is such a network, and not GeoJSON or other JSON.
bool looks_like_pandapower(std::string_view text);

}  // namespace gridmend

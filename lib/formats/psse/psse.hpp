#pragma once

#include <string_view>

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads a PSS/E RAW file of version 30 to 35. Demand is in kW.
Draft read_psse(InputFiles& files, const std::filesystem::path& file,
                const NetworkOptions& options);

/// Whether decoded text starts as a RAW file of any version does.
bool looks_like_psse(std::string_view text);

}  // namespace gridmend

#pragma once

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads a MATPOWER case, with the statements that rescale its tables. Demand is in kW.
Draft read_matpower(InputFiles& files, const std::filesystem::path& file,
                    const NetworkOptions& options);

}  // namespace gridmend

#pragma once

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Runs an OpenDSS script for its topology, and returns the circuit as it stands at the end. The
/// script can make it read other files, and nothing else.
Draft read_opendss(InputFiles& files, const std::filesystem::path& file,
                   const NetworkOptions& options);

}  // namespace gridmend

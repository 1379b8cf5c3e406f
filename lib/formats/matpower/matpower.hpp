#pragma once

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads a MATPOWER case, with the statements that rescale its tables. Demand is in kW.
Draft read_matpower(InputFiles& files, const std::filesystem::path& file,
                    const NetworkOptions& options);

/// The same for a MAT-file of version 5 to 7.3, which holds the case as a struct or as separate
/// tables. A build without matio throws an InputError that names what to install.
Draft read_matpower_mat(InputFiles& files, const std::filesystem::path& file,
                        const NetworkOptions& options);

}  // namespace gridmend

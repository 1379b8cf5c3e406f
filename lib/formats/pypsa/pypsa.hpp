#pragma once

#include "formats/draft/draft.hpp"

namespace gridmend {

/// Reads the electric part of what PyPSA's `export_to_csv_folder` writes. Demand is in kW.
Draft read_pypsa(InputFiles& files, const std::filesystem::path& folder,
                 const NetworkOptions& options);

/// False for other tables of the same names. It reads no file of a folder that has none of PyPSA's
/// network.csv, loads.csv and generators.csv.
bool is_pypsa_folder(InputFiles& files, const std::filesystem::path& folder);

}  // namespace gridmend

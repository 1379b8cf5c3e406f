#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "formats/input_files.hpp"
#include "hazard/hazard.hpp"
#include "study/section.hpp"

namespace gridmend {

/// What a hazard is built from, once the whole study file has been checked.
struct HazardInputs {
    InputFiles& files;
    const Network& network;
    const Kinds& kinds;
    std::vector<std::string>& notes;
    std::vector<std::string>& warnings;
};

using HazardBuilder = std::function<std::shared_ptr<const Hazard>(const HazardInputs&)>;

/// The study file's [hazard].
struct HazardSource {
    HazardBuilder build;
    std::filesystem::path fragility_path;  ///< Empty if there is none.
    bool is_observed = false;
};

HazardSource read_hazard_section(Section& section);

/// That of a ShakeMap's grid, or of a download that has one. `sigma_path` may be empty.
Shaking shaking_of_map(const std::filesystem::path& path, const std::filesystem::path& sigma_path,
                       double scale, const Scatter& scatter, const HazardInputs& in);

}  // namespace gridmend

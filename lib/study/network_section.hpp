#pragma once

#include <filesystem>

#include "formats/network_options.hpp"
#include "study/section.hpp"

namespace gridmend {

/// The study file's [network].
struct NetworkSource {
    std::filesystem::path path;
    NetworkOptions options;
};

NetworkSource read_network_section(Section& section);

}  // namespace gridmend

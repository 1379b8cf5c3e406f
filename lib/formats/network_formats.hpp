#pragma once

#include <filesystem>
#include <string_view>

#include "formats/draft/draft.hpp"

namespace gridmend {

struct NetworkFormat {
    std::string_view ending;  ///< That its files have, unless it is shared with other formats.
    bool (*shows)(std::string_view text);  ///< Whether a file of another ending is in this format.
    Draft (*read)(InputFiles&, const std::filesystem::path&, const NetworkOptions&);
};

/// The file or folder to read: `path` itself, or the one obvious network in a folder or archive.
std::filesystem::path find_network(InputFiles& files, const std::filesystem::path& path,
                                   const NetworkOptions& options);

/// Of what `find_network` returned.
const NetworkFormat& format_of(InputFiles& files, const std::filesystem::path& path,
                               const NetworkOptions& options);

/// Whether any is given that only tables and GIS layers take.
bool has_table_options(const NetworkOptions& options);

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "formats/hash.hpp"
#include "formats/input_files.hpp"
#include "study/value.hpp"

namespace gridmend {

/// `Study::identity`, from the study in effect and the files that were read for it.
std::map<std::string, std::string> study_identity(const Value& effective, const InputFiles& files,
                                                  const std::filesystem::path& study_file);

}  // namespace gridmend

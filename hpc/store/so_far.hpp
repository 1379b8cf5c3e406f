#pragma once

#include <filesystem>

#include "store/result_writer.hpp"

// FILE.h5.parts/so-far.h5 is an ordinary result file with what is finished. It is never changed,
// only replaced, so a reader needs no lock and a kill cannot damage it.

namespace gridmend::store {

std::filesystem::path so_far_file(const std::filesystem::path& output);

/// False if `content.go_on` cut it short, which leaves the earlier file. Throws std::runtime_error.
bool replace_so_far(const std::filesystem::path& output, const ResultContent& content);

/// Frees the room of all but the newest file.
void trim_so_far(const std::filesystem::path& output);
void remove_so_far(const std::filesystem::path& output);

}  // namespace gridmend::store

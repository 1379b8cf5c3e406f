#pragma once

#include <map>
#include <string>
#include <string_view>

namespace gridmend {

/// Paths within an archive, which never lead out of it, and their bytes.
using Members = std::map<std::string, std::string>;

bool is_gzip(std::string_view bytes);

/// Whether the bytes are a zip or tar archive. A workbook is a zip archive too.
bool is_archive(std::string_view bytes);

// Both work in memory, and take what they unpack off `room`. They throw InputError, naming `file`,
// as soon as that or the limit on one file is passed.

std::string gunzip(std::string_view bytes, const std::string& file, std::size_t& room);

/// The ordinary files of an archive. Links, and the resource forks that macOS adds, are left out.
Members unpack_archive(std::string_view bytes, const std::string& file, std::size_t& room);

}  // namespace gridmend

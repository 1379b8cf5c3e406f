#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_files.hpp"

namespace gridmend {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252
/// with any line ends. Throws InputError, naming `file`, for a workbook, an archive or cut UTF-16.
std::string decode_text(std::string_view bytes, const std::string& file);

/// The decoded text of a user's file.
std::string read_text(InputFiles& files, const std::filesystem::path& file);

/// Without the blanks at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// With A to Z in lower case.
std::string lower(std::string_view text);

/// What two spellings of a name share: "From Bus" and "from_bus" both give "frombus".
std::string name_key(std::string_view name);

/// The pieces between any of the `separators`, less the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// Takes the first line off `text`.
std::string_view take_line(std::string_view& text);

/// Whether `word` is one of the blank-separated `words`.
bool is_among(std::string_view word, std::string_view words);

/// A finite number in C's notation that fills `text`.
std::optional<double> parse_number(std::string_view text);

/// Whether `text` fits `pattern`, in which * stands for any run of characters. Blind to case.
bool matches_wildcard(std::string_view pattern, std::string_view text);

/// A user's text for a message: in quotes, cut if long, with no control characters.
std::string quote(std::string_view text);

/// "1 node" or "3 nodes".
std::string count_of(std::size_t count, std::string_view noun);

}  // namespace gridmend

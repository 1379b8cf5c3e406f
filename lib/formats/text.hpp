#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_files.hpp"

namespace gridmend {

/// What a reader assumed or skipped, each as a sentence for the user.
using Notes = std::vector<std::string>;

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252
/// with any line ends. Throws InputError, naming `file`, for a workbook, an archive or cut UTF-16.
std::string decode_text(std::string_view bytes, const std::string& file);

/// Text that is UTF-8 already, or else Windows-1252.
std::string as_utf8(std::string_view bytes);

/// The decoded text of a user's file.
std::string read_text(InputFiles& files, const std::filesystem::path& file);

/// Without the blanks at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// Without the stars, daggers, raised digits or "[1]" that point to a footnote.
std::string_view without_footnote_mark(std::string_view text);

/// With A to Z in lower case.
std::string lower(std::string_view text);

/// With `with` in the place of each `part`, which is not empty.
std::string replaced(std::string_view text, std::string_view part, std::string_view with);

/// What two spellings of a name share: "From Bus" and "from_bus" both give "frombus".
std::string name_key(std::string_view name);

/// The words of a name, in lower case: "PeakLoad_2 (kW)" has "peak", "load", "2" and "kw".
std::vector<std::string> words_of(std::string_view name);

/// The pieces between any of the `separators`, less the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// Takes the first line off `text`.
std::string_view take_line(std::string_view& text);

/// Whether `word` is one of the blank-separated `words`.
bool is_among(std::string_view word, std::string_view words);

/// Whether a word of `title`, less any digits at its end, is among `words`.
bool is_titled(std::string_view title, std::string_view words);

/// A finite number in C's notation that fills `text`.
std::optional<double> parse_number(std::string_view text);

/// Whether `text` fits `pattern`, in which * stands for any run of characters. Blind to case.
bool matches_wildcard(std::string_view pattern, std::string_view text);

/// A user's text for a message: in quotes, cut if long, with no control characters.
std::string quote(std::string_view text);

/// "1 node" or "3 nodes".
std::string count_of(std::size_t count, std::string_view noun);

/// `3 lines ("a", "b", "c")`, with no more than a few names.
std::string some_of(const std::vector<std::string>& names, std::string_view noun);

}  // namespace gridmend

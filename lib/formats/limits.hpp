#pragma once

#include <cstddef>

/// What the readers refuse. Each is well above real use, and is listed in docs/inputs.md.
namespace gridmend::limits {

constexpr std::size_t mebibyte = std::size_t{1} << 20;

constexpr std::size_t file_bytes = 256 * mebibyte;
constexpr std::size_t total_bytes = 1024 * mebibyte;  ///< Of all the files of one command.
constexpr std::size_t members = 100'000;              ///< Files in an archive.
constexpr std::size_t nodes = 2'000'000;              ///< After lines are split into spans.
constexpr std::size_t links = 4'000'000;
constexpr std::size_t crews = 100'000;  ///< Of a roster.
constexpr std::size_t id_bytes = 1000;
constexpr std::size_t columns = 16'384;      ///< As in a spreadsheet.
constexpr std::size_t cells = 50'000'000;    ///< Of one table or matrix.
constexpr std::size_t title_rows = 100;      ///< Rows searched for a table's header.
constexpr int nesting = 64;                  ///< Of brackets in JSON, TOML or MATLAB.
constexpr std::size_t redirect_depth = 32;   ///< OpenDSS files open at once.
constexpr std::size_t redirects = 100'000;   ///< OpenDSS files run, repeats included.
constexpr std::size_t edits = 100'000'000;   ///< Objects or cells visited by bulk commands.
constexpr std::size_t pattern_bytes = 1000;  ///< Of an OpenDSS BatchEdit pattern.
constexpr double snap_m = 1000;
constexpr double quantity = 1e15;  ///< A demand, weight, length or coordinate.

}  // namespace gridmend::limits

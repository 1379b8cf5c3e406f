#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "formats/matpower/matrix.hpp"

namespace gridmend {

/// The variables of a case file, by names such as "mpc.bus".
struct Workspace {
    std::map<std::string, Matrix, std::less<>> variables;
    std::size_t cells_used = 0;  ///< In all the values made so far, which bounds time and memory.
};

/// The left side of an assignment: a variable, or a block of one.
struct Destination {
    std::string name;
    std::optional<Block> block;
};

/// The dotted name at the start of `text`, or nothing.
std::string_view leading_name(std::string_view text);

/// The arithmetic that case files use: matrices, ranges, + - * / ^, indexing by row and column, and
/// a few functions. `line` is where `text` starts. Both throw NotUnderstood.
Matrix evaluate(std::string_view text, int line, Workspace& workspace);
Destination evaluate_destination(std::string_view text, Workspace& workspace);

}  // namespace gridmend

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridmend {

/// Stands for `...` and the line end after it: a blank that counts as a line.
constexpr char continued_line = '\v';

/// A MATLAB statement without its comments, and with every string emptied.
struct Statement {
    std::string text;
    int line = 0;
    std::size_t equals = std::string::npos;  ///< Where the = of an assignment is.
};

/// Throws InputError for brackets that do not pair up or are nested too deep.
std::vector<Statement> split_statements(std::string_view text, const std::string& file);

}  // namespace gridmend

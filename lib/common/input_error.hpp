#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gridmend {

/// A place in a user's file.
struct Location {
    std::string file;
    int line = 0;  ///< From 1; 0 for the file as a whole.
};

/// "links.csv:14", or "links.csv" for the whole file.
std::string to_string(const Location& where);

/// A fault in what the user gave us. The program reports it and exits with status 2.
class InputError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
    InputError(const Location& where, std::string_view cause);
};

/// `; did you mean "x"?` if `word` is a slip of the keys for just one choice, or else nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& choices);

}  // namespace gridmend

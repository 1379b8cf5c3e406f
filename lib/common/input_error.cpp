#include "common/input_error.hpp"

namespace gridmend {

std::string to_string(const Location& where) {
    return where.line > 0 ? where.file + ":" + std::to_string(where.line) : where.file;
}

InputError::InputError(const Location& where, std::string_view cause)
    : std::runtime_error(to_string(where) + ": " + std::string(cause)) {}

}  // namespace gridmend

#include "gridmend/command.hpp"

#include <fmt/format.h>

#include "common/input_error.hpp"
#include "formats/text.hpp"

namespace gridmend {

void print_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

void print_notes(const std::vector<std::string>& notes) {
    for (const std::string& note : notes) fmt::print(stderr, "note: {}\n", note);
}

double number_argument(std::string_view option, std::string_view text) {
    if (const std::optional<double> number = parse_number(trim(text))) return *number;
    throw InputError(fmt::format("{} is {}, which is not a number", option, quote(text)));
}

}  // namespace gridmend

#include "formats/opendss/name_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "common/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// The product of the counts in braces, which bounds how many times over the automaton grows.
double growth_of(std::string_view expression) {
    double growth = 1;
    for (std::size_t at = 0; (at = expression.find('{', at)) != std::string_view::npos; ++at) {
        const std::string_view inside = expression.substr(at, expression.find('}', at) - at);
        double largest = 1;
        for (const std::string_view count : split(inside, "{,")) {
            largest = std::max(largest, parse_number(count).value_or(limits::quantity));
        }
        growth *= largest + 1;
    }
    return growth;
}

}  // namespace

std::function<bool(std::string_view)> name_pattern(std::string_view expression) {
    if (expression == ".*" || expression == "*") return [](std::string_view) { return true; };
    if (expression.size() * growth_of(expression) > limits::pattern_bytes) {
        throw InputError(
            fmt::format("the pattern {}, with its repeats written out, is longer than "
                        "the limit of {} bytes",
                        quote(expression), limits::pattern_bytes));
    }
    try {
        // Without libstdc++'s polynomial matcher, a pattern such as (a*)*b takes for ever.
        const std::regex pattern(
            expression.begin(), expression.end(),
            std::regex::icase | std::regex::nosubs | std::regex_constants::__polynomial);
        return [pattern](std::string_view name) {
            return std::regex_search(name.begin(), name.end(), pattern);
        };
    } catch (const std::regex_error&) {
        throw InputError("the pattern " + quote(expression) + " is not a regular expression");
    }
}

}  // namespace gridmend

#include "formats/opendss/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

bool is_blank(unsigned char c) { return c <= ' '; }

inline bool starts_a_comment(std::string_view text) {
    return text.starts_with('!') || (text.starts_with('/') && text.starts_with("//"));
}

void skip_blanks(std::string_view& rest) {
    while (!rest.empty() && is_blank(rest.front())) rest.remove_prefix(1);
    if (starts_a_comment(rest)) rest = {};
}

/// Takes a token and the blanks after it. A quote that is not closed ends with the line.
std::string_view take_token(std::string_view& rest) {
    constexpr std::string_view opening = "\"'([{";
    constexpr std::string_view closing = "\"')]}";
    std::string_view token;
    if (const std::size_t mark = rest.empty() ? rest.npos : opening.find(rest.front());
        mark != rest.npos) {
        token = rest.substr(1, rest.find(closing[mark], 1) - 1);
        rest.remove_prefix(std::min(rest.size(), token.size() + 2));
    } else {
        std::size_t end = 0;
        while (end < rest.size() && !is_blank(rest[end]) && rest[end] != ',' && rest[end] != '=' &&
               !starts_a_comment(rest.substr(end))) {
            ++end;
        }
        token = rest.substr(0, end);
        rest.remove_prefix(end);
    }
    skip_blanks(rest);
    return token;
}

bool take_mark(std::string_view& rest, char mark) {
    if (!rest.starts_with(mark)) return false;
    rest.remove_prefix(1);
    skip_blanks(rest);
    return true;
}

}  // namespace

std::vector<Parameter> parse_parameters(std::string_view line) {
    std::vector<Parameter> parameters;
    skip_blanks(line);
    while (!line.empty()) {
        Parameter parameter{.value = take_token(line)};
        if (take_mark(line, '=')) parameter = {parameter.value, take_token(line)};
        take_mark(line, ',');
        parameters.push_back(parameter);
    }
    return parameters;
}

std::vector<std::string_view> array_items(std::string_view value) {
    return split(value, " \t,\"'");
}

std::vector<BusPosition> parse_bus_positions(std::string_view text, const std::string& file) {
    std::vector<BusPosition> rows;
    for (int line = 1; !text.empty(); ++line) {
        const std::vector<Parameter> row = parse_parameters(take_line(text));
        if (row.size() < 3 || row[1].value.empty() || row[2].value.empty()) continue;
        const std::optional<double> x = parse_number(row[1].value);
        const std::optional<double> y = parse_number(row[2].value);
        if (!x && !y && rows.empty()) continue;
        if (!x || !y || std::max(std::abs(*x), std::abs(*y)) > limits::quantity) {
            throw InputError({file, line}, fmt::format("{} and {} are not a bus's coordinates",
                                                       quote(row[1].value), quote(row[2].value)));
        }
        rows.push_back({std::string(row[0].value), {*x, *y}});
    }
    return rows;
}

}  // namespace gridmend

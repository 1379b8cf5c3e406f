#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "network/network.hpp"

namespace gridmend {

/// `name=value`, or a value alone. The views are into the line, without any quotes.
struct Parameter {
    std::string_view name;
    std::string_view value;
};

/// A line of an OpenDSS script, up to its comment. Blanks and commas separate. Any of "" '' () []
/// {} quotes a value, but only from the start of a token.
std::vector<Parameter> parse_parameters(std::string_view line);

/// The items of an array such as `650.1, RG60.1`.
std::vector<std::string_view> array_items(std::string_view value);

/// A number, or arithmetic in reverse Polish such as `1.73 2 /`. Nothing if it is neither.
std::optional<double> evaluate_rpn(std::string_view value);

struct BusPosition {
    std::string bus;
    Position position;
};

/// The rows of a Buscoords file: bus, x, y. Rows that lack a value, and a header, are passed over.
std::vector<BusPosition> parse_bus_positions(std::string_view text, const std::string& file);

}  // namespace gridmend

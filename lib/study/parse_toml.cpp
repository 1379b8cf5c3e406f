// The only file that includes toml++, which is slow to compile.

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "study/value.hpp"

namespace gridmend {

namespace {

// toml++ recurses once for each part of a dotted key, so the size limit also bounds its stack.
constexpr std::size_t most_bytes = std::size_t{64} << 10;
constexpr int deepest = 8;

Value convert(const toml::node& node, const std::string& file, int depth) {
    Value value{.where = {file, static_cast<int>(node.source().begin.line)}};
    if (depth > deepest) {
        throw InputError(value.where, fmt::format("values are nested over {} deep", deepest));
    }
    if (const toml::table* table = node.as_table()) {
        for (const auto& [key, item] : *table) {
            value.items.push_back(convert(item, file, depth + 1));
            value.items.back().key = key.str();
        }
        std::ranges::stable_sort(value.items, {},
                                 [](const Value& item) { return item.where.line; });
    } else if (const toml::array* list = node.as_array()) {
        value.data = Value::List{};
        for (const toml::node& item : *list) value.items.push_back(convert(item, file, depth + 1));
    } else if (const auto* text = node.as_string()) {
        value.data = text->get();
    } else if (const auto* count = node.as_integer()) {
        value.data = count->get();
    } else if (const auto* number = node.as_floating_point()) {
        value.data = number->get();
    } else if (const auto* flag = node.as_boolean()) {
        value.data = flag->get();
    } else {
        std::ostringstream moment;  // A date or a time.
        node.visit([&](const auto& held) { moment << held; });
        value.data = moment.str();
    }
    return value;
}

std::string_view line_of(std::string_view text, int number) {
    while (--number > 0) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    return text.substr(0, text.find('\n'));
}

/// The usual reasons why a line typed by hand is not TOML.
std::string_view advice(std::string_view line) {
    line = line.substr(0, line.find('#'));
    const auto has = [&](std::string_view part) { return line.find(part) != line.npos; };
    if (has("“") || has("”") || has("‘") || has("’")) return "; use straight quotes";
    if (has("\u00A0")) return "; retype the no-break space as a plain one";
    if (has("\\")) return "; write a path with / or in 'single quotes'";
    if (has("=") && !has("\"") && !has("'")) {
        return "; text needs quotes, and a number a decimal point and no commas";
    }
    return "";
}

}  // namespace

Value parse_toml(std::string_view text, const std::string& file) {
    if (text.size() > most_bytes) {
        throw InputError({file}, fmt::format("a study may have {} KiB at most", most_bytes >> 10));
    }
    try {
        Value root = convert(toml::parse(text), file, 0);
        root.where.line = 0;
        return root;
    } catch (const toml::parse_error& error) {
        const int line = static_cast<int>(error.source().begin.line);
        const bool repeated = error.description().find("redefine") != std::string_view::npos;
        throw InputError({file, line}, fmt::format("{}{}", error.description(),
                                                   repeated ? "" : advice(line_of(text, line))));
    }
}

}  // namespace gridmend

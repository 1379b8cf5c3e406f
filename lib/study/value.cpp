#include "study/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace gridmend {

namespace {

std::string toml_string(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
        if (std::iscntrl(static_cast<unsigned char>(letter))) {
            result += fmt::format("\\u{:04X}", static_cast<int>(letter));
            continue;
        }
        if (letter == '"' || letter == '\\') result += '\\';
        result += letter;
    }
    return result + '"';
}

void append_table(std::string& text, const Value& table, const std::string& name) {
    std::string lines;
    for (const Value& item : table.items) {
        if (!item.is<Value::Table>()) lines += to_toml_key(item.key) + " = " + to_toml(item) + "\n";
    }
    if (!name.empty() && !lines.empty()) text += "\n[" + name + "]\n";
    text += lines;
    const std::string prefix = name.empty() ? "" : name + ".";
    for (const Value& item : table.items) {
        if (item.is<Value::Table>()) append_table(text, item, prefix + to_toml_key(item.key));
    }
}

}  // namespace

const Value* Value::find(std::string_view name) const {
    const auto found = std::ranges::find(items, name, &Value::key);
    return found == items.end() ? nullptr : &*found;
}

void Value::put(Value item) {
    const auto found = std::ranges::find(items, item.key, &Value::key);
    (found == items.end() ? items.emplace_back() : *found) = std::move(item);
}

std::string to_toml(const Value& value) {
    if (const auto* text = std::get_if<std::string>(&value.data)) return toml_string(*text);
    if (const auto* flag = std::get_if<bool>(&value.data)) return *flag ? "true" : "false";
    if (const auto* count = std::get_if<std::int64_t>(&value.data)) return std::to_string(*count);
    if (const auto* number = std::get_if<double>(&value.data)) return fmt::format("{}", *number);
    const bool table = value.is<Value::Table>();
    std::string items;
    for (const Value& item : value.items) {
        if (!items.empty()) items += ", ";
        if (table) items += to_toml_key(item.key) + " = ";
        items += to_toml(item);
    }
    return table ? "{" + items + "}" : "[" + items + "]";
}

std::string to_toml_file(const Value& table) {
    std::string text;
    append_table(text, table, "");
    return text;
}

std::string to_toml_key(const std::string& key) {
    const auto plain = [](unsigned char c) { return std::isalnum(c) || c == '_' || c == '-'; };
    return !key.empty() && std::ranges::all_of(key, plain) ? key : toml_string(key);
}

}  // namespace gridmend

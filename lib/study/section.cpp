#include "study/section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <cmath>

#include "formats/text.hpp"

namespace gridmend {

namespace {

std::optional<double> as_number(const Value& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value.data)) return *whole;
    if (const auto* number = std::get_if<double>(&value.data)) return *number;
    return std::nullopt;
}

std::optional<std::int64_t> as_count(const Value& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value.data)) return *whole;
    const std::optional<double> number = as_number(value);
    if (!number || std::abs(*number) >= 0x1p63 || *number != std::floor(*number)) return {};
    return static_cast<std::int64_t>(*number);
}

}  // namespace

Section::Section(Value table, std::string name, std::filesystem::path folder)
    : table_(std::move(table)),
      name_(std::move(name)),
      folder_(std::move(folder)),
      effective_{.key = table_.key} {}

Section Section::section(const std::string& key) {
    const Value* given = ask(key);
    if (given == nullptr) return {{.key = key, .where = where()}, dotted(key), folder_};
    if (!given->is<Value::Table>()) reject(key, *given, "a section, [" + dotted(key) + "]");
    return {*given, dotted(key), folder_};
}

std::vector<std::string> Section::keys() const {
    std::vector<std::string> keys(table_.items.size());
    std::ranges::transform(table_.items, keys.begin(), &Value::key);
    return keys;
}

bool Section::has_text(std::string_view key) const {
    return has(key) && table_.find(key)->is<std::string>();
}

void Section::flag(const std::string& key, bool& value) {
    if (const Value* given = ask(key)) {
        if (!given->is<bool>()) reject(key, *given, "true or false");
        value = std::get<bool>(given->data);
    }
    effective_.put({.data = value, .key = key});
}

void Section::number(const std::string& key, double& value, Range range) {
    if (const Value* given = ask(key)) value = to_number(key, *given, range);
    effective_.put({.data = value, .key = key});
}

void Section::number(const std::string& key, std::optional<double>& value, Range range) {
    if (ask(key) != nullptr) number(key, value.emplace(), range);
}

std::int64_t Section::read_count(const std::string& key, std::int64_t value, std::int64_t least,
                                 std::int64_t most) {
    if (const Value* given = ask(key)) {
        const std::optional<std::int64_t> count = as_count(*given);
        if (!count || *count < least || *count > most) {
            reject(key, *given, fmt::format("a whole number from {} to {}", least, most));
        }
        value = *count;
    }
    effective_.put({.data = value, .key = key});
    return value;
}

void Section::text(const std::string& key, std::string& value) {
    if (const Value* given = ask(key)) value = to_text(key, *given);
    if (!value.empty()) effective_.put({.data = value, .key = key});
}

void Section::choice(const std::string& key, std::string& value,
                     const std::vector<std::string>& names) {
    if (const Value* given = ask(key)) {
        const std::string word = has_text(key) ? std::get<std::string>(given->data) : "";
        if (std::ranges::find(names, word) == names.end()) {
            reject(key, *given, fmt::format("one of {}", fmt::join(names, ", ")),
                   suggestion(word, names));
        }
    }
    text(key, value);
}

std::filesystem::path Section::path(const std::string& key) {
    std::string path;
    text(key, path);
    if (!has(key)) return {};
    if (path.empty()) fail(key, "is empty");
    if (std::ranges::any_of(path, [](unsigned char c) { return std::iscntrl(c); })) {
        reject(key, *table_.find(key), "written with / or in 'single quotes'");
    }
    std::ranges::replace(path, '\\', '/');
    effective_.put({.data = path, .key = key, .is_path = true});
    return folder_ / path;
}

std::vector<double> Section::numbers(const std::string& key, Range range) {
    std::vector<double> numbers;
    for (const Value& item : ask_list(key)) numbers.push_back(to_number(key, item, range));
    return numbers;
}

std::vector<std::string> Section::texts(const std::string& key) {
    std::vector<std::string> texts;
    for (const Value& item : ask_list(key)) texts.push_back(to_text(key, item));
    return texts;
}

void Section::require(const std::string& key, std::string_view purpose) const {
    if (has(key)) return;
    for (const std::string& other : keys()) {
        const std::string near = suggestion(other, {key});
        if (near.empty() || std::ranges::find(asked_, other) != asked_.end()) continue;
        throw InputError(where(other), "unknown key " + quote(dotted(other)) + near);
    }
    throw InputError(where(), fmt::format("{} is missing: {}", dotted(key), purpose));
}

Location Section::where(std::string_view key) const {
    return has(key) ? table_.find(key)->where : table_.where;
}

void Section::fail(const std::string& key, std::string_view fault) const {
    throw InputError(where(key), fmt::format("{} {}", dotted(key), fault));
}

void Section::finish(std::string_view context) const {
    for (const std::string& key : keys()) {
        if (std::ranges::find(asked_, key) != asked_.end()) continue;
        std::string advice = suggestion(key, asked_);
        if (advice.empty()) advice = fmt::format("; the keys are {}", fmt::join(asked_, ", "));
        throw InputError(where(key),
                         fmt::format("unknown key {}{}{}", quote(dotted(key)), context, advice));
    }
}

std::vector<Value> Section::axes() const {
    std::vector<Value> axes;
    for (const Value& item : table_.items) {
        if (!item.is<Value::List>()) continue;
        if (item.items.empty()) fail(item.key, "is an empty list, which leaves no case");
        axes.push_back(item);
    }
    return axes;
}

Section Section::with(const Value& value) const {
    Section copy = *this;
    copy.table_.put(value);
    return copy;
}

std::string Section::dotted(const std::string& key) const {
    return name_.empty() ? key : name_ + "." + key;
}

const Value* Section::ask(const std::string& key) {
    if (std::ranges::find(asked_, key) == asked_.end()) asked_.push_back(key);
    return table_.find(key);
}

std::span<const Value> Section::ask_list(const std::string& key) {
    const Value* given = ask(key);
    if (given == nullptr) return {};
    const auto items = given->is<Value::List>() ? std::span(given->items) : std::span(given, 1);
    effective_.put({.data = Value::List{}, .items = {items.begin(), items.end()}, .key = key});
    return items;
}

void Section::reject(const std::string& key, const Value& value, std::string_view wanted,
                     std::string_view advice) const {
    throw InputError(value.where, fmt::format("{} is {:.80}, and must be {}{}", dotted(key),
                                              to_toml(value), wanted, advice));
}

double Section::to_number(const std::string& key, const Value& value, Range range) const {
    const std::optional<double> number = as_number(value);
    if (number && *number <= range.most &&
        (range.above_least ? *number > range.least : *number >= range.least)) {
        return *number;
    }
    reject(key, value,
           range.above_least
               ? fmt::format("a number above {:g} and at most {:g}", range.least, range.most)
               : fmt::format("a number from {:g} to {:g}", range.least, range.most));
}

std::string Section::to_text(const std::string& key, const Value& value) const {
    if (value.is<std::int64_t>()) return to_toml(value);  // Ids and folders may be numerals.
    if (!value.is<std::string>()) reject(key, value, "text in quotes");
    return std::get<std::string>(value.data);
}

}  // namespace gridmend

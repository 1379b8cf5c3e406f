#include "formats/psse/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend::psse {

namespace {

constexpr std::string_view value_ends = " \t,/";

void skip_padding(std::string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
}

/// Names such as 'O'NEILL' are not escaped, so a quote closes only where a value can end.
std::size_t closing_quote(std::string_view text) {
    std::size_t at = 0;
    while ((at = text.find(text.front(), at + 1)) != text.npos) {
        if (at + 1 == text.size() || value_ends.find(text[at + 1]) != text.npos) break;
    }
    return at;
}

}  // namespace

Record::Record(std::string_view line, std::string_view file, int line_number)
    : file_(file), line_number_(line_number) {
    std::string_view rest = trim(line);
    while (!rest.empty() && !rest.starts_with('/') && values_.size() < limits::columns) {
        values_.push_back(take_value(rest));
        skip_padding(rest);
        if (rest.starts_with(',')) rest.remove_prefix(1);
        skip_padding(rest);
    }
    comment_ = rest;
}

Record::Value Record::take_value(std::string_view& rest) {
    const bool quoted = rest.starts_with('\'') || rest.starts_with('"');
    const std::size_t end = quoted ? closing_quote(rest) : rest.find_first_of(value_ends);
    open_quote_ |= quoted && end == rest.npos;
    const std::string_view taken = rest.substr(0, end);
    rest.remove_prefix(std::min(taken.size() + quoted, rest.size()));
    return {trim(taken.substr(quoted ? 1 : 0)), quoted};
}

std::string_view Record::text(std::size_t position) const {
    return position < size() ? values_[position].text : "";
}

bool Record::is_quoted(std::size_t position) const {
    return position < size() && values_[position].quoted;
}

bool Record::is_number(std::size_t position) const {
    return !is_quoted(position) && parse_number(text(position));
}

double Record::number(Field field, double fallback) const {
    if (is_quoted(field.position)) fail(field, "is in quotes, where a number is expected");
    if (text(field.position).empty()) return fallback;
    const std::optional<double> value = parse_number(text(field.position));
    if (!value) fail(field, "is not a number");
    if (std::abs(*value) > limits::quantity) fail(field, "is too large");
    return *value;
}

int Record::code(Field field, int fallback, int highest) const {
    const double value = number(field, fallback);
    if (value >= 0 && value <= highest && value == std::floor(value)) {
        return static_cast<int>(value);
    }
    fail(field, fmt::format("is not a whole number from 0 to {}", highest));
}

void Record::fail(std::string_view cause) const {
    throw InputError({std::string(file_), line_number_}, cause);
}

void Record::fail(Field field, std::string_view fault) const {
    fail(fmt::format("{} is {}, which {}", field.name, quote(text(field.position)), fault));
}

bool Records::at_end() {
    while (!rest_.empty()) {
        std::string_view after = rest_;
        const std::string_view line = trim(take_line(after));
        if (!line.empty() && !line.starts_with("@!") && !line.starts_with('/')) return false;
        skip_title();
    }
    return true;
}

Record Records::next() {
    if (at_end()) {
        throw InputError({std::string(file_), lines_read_},
                         "the file ends in the middle of its data, so it may be cut short");
    }
    Record record(take_line(rest_), file_, ++lines_read_);
    if (record.has_open_quote()) record.fail("a quote opens here and is never closed");
    return record;
}

Record Records::continuation() {
    Record record = next();
    if (record.ends_data() ||
        (record.ends_section() && name_key(record.comment()).starts_with("end"))) {
        record.fail("the section ends in the middle of a record of several lines");
    }
    return record;
}

void Records::skip_title() {
    take_line(rest_);
    ++lines_read_;
}

}  // namespace gridmend::psse

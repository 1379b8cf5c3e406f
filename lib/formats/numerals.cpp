#include "formats/numerals.hpp"

#include <algorithm>
#include <string>

#include "formats/text.hpp"

namespace gridmend {

namespace {

/// With a true minus sign as a hyphen, and every blank or apostrophe between digits as a space.
std::string in_ascii(std::string_view text) {
    constexpr std::pair<std::string_view, char> signs[] = {
        {"\u2212", '-'}, {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2019", ' '}, {"'", ' '}};
    std::string plain(text);
    for (const auto& [sign, ascii] : signs) {
        for (std::size_t at = 0; (at = plain.find(sign, at)) != std::string::npos;) {
            plain.replace(at, sign.size(), 1, ascii);
        }
    }
    return plain;
}

/// Whether unsigned digits are grouped in threes, as in 12,345,678.
bool grouped_in_threes(std::string_view whole, char separator) {
    if (whole.size() % 4 == 0 || whole.front() == '0') return false;
    for (std::size_t i = 0; i < whole.size(); ++i) {
        const bool digit = whole[i] >= '0' && whole[i] <= '9';
        if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !digit) return false;
    }
    return true;
}

std::optional<double> read_with(std::string text, char decimal, char thousands) {
    const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::size_t mark = std::min(text.find(decimal), text.size());
    for (const char separator : {thousands, ' '}) {
        const std::size_t last = text.rfind(separator);
        if (last == std::string::npos) continue;
        if (last > mark || !grouped_in_threes(text.substr(start, mark - start), separator)) {
            return std::nullopt;
        }
        std::erase(text, separator);
        break;
    }
    std::replace(text.begin(), text.end(), decimal, '.');
    return parse_number(text);
}

}  // namespace

Readings read_numeral(std::string_view text) {
    constexpr std::size_t longest = 400;  // Any double, written out in full.
    if (text.size() > longest) return {};
    // Most numbers are plain. Only a point before the last three digits may mark thousands.
    if (const std::optional<double> number = parse_number(text)) {
        const std::size_t point = text.find('.');
        if (point == std::string_view::npos) return {number, number};
        if (point + 4 != text.size()) return {number, std::nullopt};
    }
    const std::string plain = in_ascii(text);
    return {read_with(plain, '.', ','), read_with(plain, ',', '.')};
}

WithUnit split_unit(std::string_view text) {
    text = without_footnote_mark(text);
    if (text.empty() || (text.back() >= '0' && text.back() <= '9')) return {text, ""};
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::string_view unit = trim(text.substr(end));
    if (end == 0 || name_key(unit).empty()) return {text, ""};
    return {text.substr(0, end), unit};
}

}  // namespace gridmend

#include "formats/text.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace gridmend {

namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

bool is_control(unsigned char c) { return c < ' ' || c == 0x7f; }

bool is_ascii_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }

bool is_letter_or_digit(char c) {
    return (c >= '0' && c <= '9') || (lower_letter(c) >= 'a' && lower_letter(c) <= 'z');
}

bool continues_a_character(unsigned char c) { return (c & 0xc0) == 0x80; }

}  // namespace

std::string_view trim(std::string_view text) {
    // No-break, narrow no-break, zero-width and ideographic spaces.
    constexpr std::string_view wide_blanks[] = {"\u00a0", "\u202f", "\u200b", "\ufeff", "\u3000"};
    for (std::size_t before = 0; before != text.size();) {
        while (!text.empty() && is_ascii_blank(text.front())) text.remove_prefix(1);
        while (!text.empty() && is_ascii_blank(text.back())) text.remove_suffix(1);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
        before = text.size();
        for (const std::string_view blank : wide_blanks) {
            if (text.starts_with(blank)) text.remove_prefix(blank.size());
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::string_view without_footnote_mark(std::string_view text) {
    constexpr std::string_view marks[] = {"*",      "\u2020", "\u2021", "\u00b9",
                                          "\u00b2", "\u00b3", "\u2074"};
    if (text.empty() || is_letter_or_digit(text.back())) return text;
    std::string_view rest = text;
    const std::size_t bracket = rest.size() - std::min<std::size_t>(rest.size(), 3);
    if (rest.ends_with(']') && rest[bracket] == '[' &&
        std::isdigit(static_cast<unsigned char>(rest[bracket + 1])) != 0) {
        rest.remove_suffix(3);
    }
    for (const std::string_view mark : marks) {
        while (rest.ends_with(mark)) rest.remove_suffix(mark.size());
    }
    return rest.empty() || rest.size() == text.size() ? text : trim(rest);
}

std::string lower(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), lower_letter);
    return result;
}

std::string replaced(std::string_view text, std::string_view part, std::string_view with) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(part)) != std::string_view::npos;) {
        result.append(text.substr(0, at)).append(with);
        text.remove_prefix(at + part.size());
    }
    return result.append(text);
}

std::string name_key(std::string_view name) {
    name = trim(name);
    std::string key;
    for (const char c : name) {
        if (is_letter_or_digit(c) || static_cast<unsigned char>(c) >= 0x80) key += lower_letter(c);
        if (c == '\xa0' && key.ends_with("\u00a0")) key.resize(key.size() - 2);
    }
    return key;
}

std::vector<std::string> words_of(std::string_view name) {
    std::vector<std::string> words;
    std::size_t small_letters = 0;  // Just before. After only one, a capital is as in "kW".
    bool in_word = false;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const unsigned char c = name[i];
        const bool no_break_space = name.substr(i).starts_with("\u00a0");
        i += no_break_space ? 1 : 0;
        const bool counts = !no_break_space && (c >= 0x80 || std::isalnum(c) != 0);
        if (counts && (!in_word || (std::isupper(c) != 0 && small_letters > 1))) {
            words.emplace_back();
        }
        if (counts) words.back() += lower_letter(name[i]);
        small_letters = std::islower(c) != 0 ? small_letters + 1 : 0;
        in_word = counts;
    }
    return words;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (end > start) pieces.push_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
}

bool is_among(std::string_view word, std::string_view words) {
    if (word.empty() || word.find(' ') != std::string_view::npos) return false;
    for (std::size_t at = 0; (at = words.find(word, at)) != std::string_view::npos; ++at) {
        const std::size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
            return true;
        }
    }
    return false;
}

bool is_titled(std::string_view title, std::string_view words) {
    return std::ranges::any_of(words_of(title), [&](const std::string& word) {
        return is_among(word.substr(0, word.find_last_not_of("0123456789") + 1), words);
    });
}

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
    return value;
}

bool matches_wildcard(std::string_view pattern, std::string_view text) {
    std::size_t at = 0;
    std::size_t after_star = 0;  // In the pattern; 0 until a star is met.
    std::size_t resume = 0;      // In the text: where that star's run ends so far.
    for (std::size_t i = 0; i < text.size();) {
        if (at < pattern.size() && pattern[at] == '*') {
            after_star = ++at;
            resume = i;
        } else if (at < pattern.size() && lower_letter(pattern[at]) == lower_letter(text[i])) {
            ++at;
            ++i;
        } else if (after_star > 0) {
            at = after_star;
            i = ++resume;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*', at) == std::string_view::npos;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest_shown = 120;
    std::size_t length = std::min(text.size(), longest_shown);
    while (length > 0 && length < text.size() && continues_a_character(text[length])) --length;
    std::string shown(text.substr(0, length));
    std::replace_if(shown.begin(), shown.end(), is_control, '?');
    return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::string count_of(std::size_t count, std::string_view noun) {
    return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string some_of(const std::vector<std::string>& names, std::string_view noun) {
    constexpr std::size_t most_named = 3;
    std::string text = count_of(names.size(), noun) + " (";
    for (std::size_t i = 0; i < std::min(names.size(), most_named); ++i) {
        if (i > 0) text += ", ";
        text += quote(names[i]);
    }
    return text + (names.size() > most_named ? ", ...)" : ")");
}

}  // namespace gridmend

// A suggestion is only ever the same name, mistyped. "minor" is no suggestion for "major", nor
// "line.13" for "line.12", "span_m" for "span_km" or "undamaged" for "damaged".

#include <algorithm>
#include <cctype>

#include "common/input_error.hpp"

namespace gridmend {

namespace {

bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }

/// The runs of letters, in lower case, and of digits.
std::vector<std::string> runs_of(std::string_view name) {
    std::vector<std::string> runs;
    bool open = false;
    for (const unsigned char c : name) {
        const bool counts = c >= 0x80 || std::isalnum(c) != 0;
        if (counts && (!open || is_digit(c) != is_digit(runs.back().back()))) runs.emplace_back();
        if (counts) runs.back() += static_cast<char>(std::tolower(c));
        open = counts;
    }
    return runs;
}

/// Whether one letter was added, dropped or swapped with the next, or replaced in the middle of a
/// long word. Short words, and the ends of long ones, are where one letter tells two things apart:
/// "m" and "km", "lower" and "tower", "FeederA" and "FeederB".
bool is_one_slip(std::string_view a, std::string_view b) {
    if (a.size() < b.size()) std::swap(a, b);
    if (a.size() < 4 || a.size() > b.size() + 1 || is_digit(a[0]) || is_digit(b[0])) return false;
    const std::size_t at = std::mismatch(b.begin(), b.end(), a.begin()).first - b.begin();
    if (a.size() > b.size()) return at > 0 && a.substr(at + 1) == b.substr(at);
    if (at + 1 >= a.size()) return false;
    if (a[at] == b[at + 1] && a[at + 1] == b[at]) return a.substr(at + 2) == b.substr(at + 2);
    return at > 0 && a.size() > 5 && a.substr(at + 1) == b.substr(at + 1);
}

std::string run_together(const std::vector<std::string>& runs) {
    std::string text;
    for (const std::string& run : runs) {
        if (!text.empty() && is_digit(text.back()) && is_digit(run.front())) text += ' ';
        text += run;
    }
    return text;
}

bool is_mistyped(const std::vector<std::string>& typed, const std::vector<std::string>& meant) {
    if (run_together(typed) == run_together(meant)) return !typed.empty();
    return std::ranges::equal(typed, meant, [](const std::string& a, const std::string& b) {
        return a == b || is_one_slip(a, b);
    });
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string>& choices) {
    const std::vector<std::string> typed = runs_of(word);
    const std::string* meant = nullptr;
    for (const std::string& choice : choices) {
        if (!is_mistyped(typed, runs_of(choice))) continue;
        if (meant != nullptr && *meant != choice) return "";
        meant = &choice;
    }
    return meant == nullptr ? "" : "; did you mean \"" + *meant + "\"?";
}

}  // namespace gridmend

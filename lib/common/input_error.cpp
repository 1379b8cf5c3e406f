#include "common/input_error.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace gridmend {

namespace {

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

/// Levenshtein distance, blind to letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replace = diagonal + (same_letter(letter, b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string to_string(const Location& where) {
    return where.line > 0 ? where.file + ":" + std::to_string(where.line) : where.file;
}

InputError::InputError(const Location& where, std::string_view cause)
    : std::runtime_error(to_string(where) + ": " + std::string(cause)) {}

std::string suggestion(std::string_view word, const std::vector<std::string>& choices) {
    constexpr std::size_t longest_compared = 256;  // The distance takes quadratic time.
    if (word.size() > longest_compared) return "";
    std::size_t best = std::max<std::size_t>(2, word.size() / 2) + 1;
    std::string text;
    for (const std::string& choice : choices) {
        if (choice.size() >= word.size() + best) continue;
        const std::size_t distance = edit_distance(word, choice);
        if (distance >= best) continue;
        best = distance;
        text = "; did you mean \"" + choice + "\"?";
    }
    return text;
}

}  // namespace gridmend

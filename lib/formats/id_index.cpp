#include "formats/id_index.hpp"

#include "common/input_error.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// In lower case, with each accented letter of Latin-1 as its base and a combining mark, which is
/// how macOS may write it.
std::string folded(std::string_view id) {
    // For U+00C0 to U+00DF, and so for the small letters 32 above them: the base, and the last byte
    // of the mark in UTF-8.
    constexpr std::string_view bases = "aaaaaa ceeeeiiii nooooo  uuuuy  ";
    constexpr std::string_view marks =
        "\x80\x81\x82\x83\x88\x8a \xa7\x80\x81\x82\x88\x80\x81\x82\x88"
        " \x83\x80\x81\x82\x83\x88  \x80\x81\x82\x88\x81  ";
    std::string text;
    for (const char c : lower(id)) {
        const std::size_t letter = static_cast<unsigned char>(c) % bases.size();
        if (text.ends_with('\xc3') && bases[letter] != ' ') {
            text.back() = bases[letter];
            text += {'\xcc', marks[letter]};
        } else {
            text += c;
        }
    }
    return text;
}

}  // namespace

bool IdIndex::add(const std::string& id) {
    const int position = static_cast<int>(ids_.size());
    if (!exact_.emplace(id, position).second) return false;
    ids_.push_back(id);
    const auto [entry, first] = folded_.emplace(folded(id), position);
    if (!first) entry->second.reset();
    return true;
}

std::optional<int> IdIndex::find(const std::string& id) const {
    if (const auto found = exact_.find(id); found != exact_.end()) return found->second;
    const auto found = folded_.find(folded(id));
    return found == folded_.end() ? std::nullopt : found->second;
}

std::string IdIndex::suggest(const std::string& id) const {
    // Imported ids start with their class, which people leave out: "650632" for "line.650632".
    const std::string ending = '.' + lower(id);
    for (const std::string& known : ids_) {
        if (lower(known).ends_with(ending)) return "; did you mean " + quote(known) + "?";
    }
    return suggestion(id, ids_);
}

}  // namespace gridmend

#include "formats/id_index.hpp"

#include <algorithm>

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

bool is_digits(std::string_view text) {
    return text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// "7" for "007", "7.0", "7,00" or "'7", and "1.1" for "1.10". Other text stays as it is. A number
/// with an exponent has lost digits, so it must not match.
std::string as_plain_number(std::string_view id) {
    const std::string_view number = id.substr(id.starts_with('\'') ? 1 : 0);
    const std::size_t mark = std::min(number.find_first_of(".,"), number.size());
    std::string_view whole = number.substr(0, mark);
    std::string_view fraction = number.substr(std::min(mark + 1, number.size()));
    if (whole.empty() || !is_digits(whole) || !is_digits(fraction)) return std::string(id);
    // Three digits may as well be thousands: "1,000" is not 1.
    if (fraction.size() == 3 && whole.size() <= 3) return std::string(id);
    whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size() - 1));
    fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    return std::string(whole) + (fraction.empty() ? "" : ".") + std::string(fraction);
}

std::string_view without_class(std::string_view id) {
    const std::size_t dot = id.find('.');
    const bool has_class =
        dot != std::string_view::npos &&
        is_among(id.substr(0, dot), "line transformer autotrans reactor capacitor");
    return has_class ? id.substr(dot + 1) : id;
}

}  // namespace

bool IdIndex::add(const std::string& id) {
    const int position = static_cast<int>(ids_.size());
    if (!exact_.emplace(id, position).second) return false;
    ids_.push_back(id);
    return true;
}

std::optional<int> IdIndex::find_spelled(const std::string& id) const {
    if (const auto found = exact_.find(id); found != exact_.end()) return found->second;
    index_new_ids();
    const auto found = folded_.find(folded(id));
    if (found == folded_.end() || found->second.size() > 1) return std::nullopt;
    return found->second.front();
}

std::optional<int> IdIndex::find(const std::string& id) const {
    if (const std::optional<int> found = find_spelled(id)) return found;
    const std::vector<int>& all = fits(id);
    return all.size() == 1 ? std::optional(all.front()) : std::nullopt;
}

std::string IdIndex::suggest(const std::string& id) const {
    std::vector<std::string> several;
    for (const int position : fits(id)) several.push_back(ids_[position]);
    if (several.size() > 1) return "; it could be any of " + some_of(several, "id");

    // Made-up ids start with a word that people leave out: "5" for "branch.5". A line that was cut
    // lives on in its pieces.
    const std::string name = lower(id);
    std::vector<std::string> pieces;
    for (const std::string& known : ids_) {
        const std::string whole = lower(known);
        if (whole.ends_with('.' + name)) several.push_back(known);
        const std::string_view line = std::string_view(whole).substr(0, whole.find_last_of("/#"));
        if (line.size() < whole.size() && (line == name || without_class(line) == name)) {
            pieces.push_back(known);
        }
    }
    if (!pieces.empty()) return "; name one of its " + some_of(pieces, "piece");
    if (several.size() == 1) return "; did you mean " + quote(several.front()) + "?";
    return suggestion(id, ids_);
}

void IdIndex::index_new_ids() const {
    for (; indexed_ < ids_.size(); ++indexed_) {
        const std::string id = folded(ids_[indexed_]);
        folded_[id].push_back(indexed_);
        loose_[as_plain_number(without_class(id))].push_back(indexed_);
    }
}

const std::vector<int>& IdIndex::fits(const std::string& id) const {
    static const std::vector<int> none;
    index_new_ids();
    const std::string key = folded(without_footnote_mark(id));
    if (const auto found = folded_.find(key); found != folded_.end()) return found->second;
    const auto found = loose_.find(as_plain_number(key));
    return found == loose_.end() ? none : found->second;
}

void LooseMatches::add(const std::string& typed, const std::string& id) {
    if (typed == id || folded(typed) == folded(id)) return;
    if (count_++ == 0) example_ = quote(typed) + " to " + quote(id);
}

void LooseMatches::add_note(const std::string& file, std::vector<std::string>& notes) const {
    if (count_ == 0) return;
    notes.push_back("matched " + count_of(count_, "id") + " of " + file +
                    " to the only one that fits, as " + example_);
}

}  // namespace gridmend

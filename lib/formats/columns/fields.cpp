#include "formats/columns/fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr std::string_view filler_words = "of in the is";
constexpr std::size_t longest_heading = 80;
constexpr std::size_t shapefile_heading = 10;

std::vector<std::string_view> vocabulary_of(const Field& field) {
    std::vector<std::string_view> lists = {field.words, field.hints, field.qualifiers,
                                           filler_words};
    for (const Unit& unit : units()) {
        if (unit.measure == field.measure) lists.push_back(unit.names);
    }
    std::vector<std::string_view> words;
    for (const std::string_view list : lists) {
        for (const std::string_view word : split(list, " ")) words.push_back(word);
    }
    return words;
}

/// The words of `vocabulary` that make up `run`, last first, or nothing. With `cut`, the last may
/// lack its end. One letter is a word only by itself, but for x, y and p.
std::vector<std::string_view> spell(std::string_view run,
                                    const std::vector<std::string_view>& vocabulary, bool cut,
                                    int most_words = 4) {
    if (const auto whole = std::ranges::find(vocabulary, run); whole != vocabulary.end()) {
        if (most_words == 4 || run.size() > 1 || is_among(run, "x y")) return {*whole};
    }
    for (const std::string_view word : vocabulary) {
        if (cut && run.size() >= 3 && word.starts_with(run)) return {word};
        if (most_words == 1 || !run.starts_with(word) || run.size() == word.size()) continue;
        if (word.size() == 1 && !is_among(word, "x y p")) continue;
        auto words = spell(run.substr(word.size()), vocabulary, cut, most_words - 1);
        if (words.empty()) continue;
        words.push_back(word);
        return words;
    }
    return {};
}

void add_word(HeadingMatch& match, const Field& field, std::string_view word, bool ends_a_phrase) {
    const bool hints = is_among(word, field.hints);
    match.hints |= hints;
    match.points |= is_among(word, field.words);
    const Unit* const unit =
        field.measure == Measure::none ? nullptr : find_unit(word, field.measure);
    // These are other things more often than units, unless they stand where a unit does.
    if (unit == nullptr || ((word.size() == 1 || is_among(word, "in min")) && !ends_a_phrase))
        return;
    match.unit = unit;
    match.points |= !hints && field.measure != Measure::angle;
}

}  // namespace

HeadingMatch match_heading(const Field& field, std::string_view heading) {
    const std::vector<std::string> runs = words_of(without_footnote_mark(heading));
    if (runs.empty() || heading.size() > longest_heading) return {.all_known = false};
    const std::vector<std::string_view> vocabulary = vocabulary_of(field);
    HeadingMatch match;
    for (const std::string& run : runs) {
        const bool last = &run == &runs.back();
        match.points_elsewhere |= is_among(run, field.others);
        const auto words = spell(run, vocabulary, last && heading.size() == shapefile_heading);
        match.all_known &= !words.empty();
        for (std::size_t i = words.size(); i-- > 0;) {
            add_word(match, field, words[i], last && i == 0 && runs.size() + words.size() > 2);
        }
    }
    return match;
}

Fields::Fields(const std::vector<Field>& fields, const std::vector<std::string>& mappings,
               std::string option)
    : fields_(&fields), option_(std::move(option)) {
    for (const std::string& mapping : mappings) {
        const std::size_t equals = mapping.find('=');
        if (equals == std::string::npos) {
            throw InputError(fmt::format("{} has {}, which is not of the form FIELD=COLUMN",
                                         option_, quote(mapping)));
        }
        std::string field = lower(trim(mapping.substr(0, equals)));
        if (field == "length_km") field = "length";
        if (std::ranges::find(fields, field, &Field::name) == fields.end()) {
            std::vector<std::string_view> names(fields.size());
            std::ranges::transform(fields, names.begin(), &Field::name);
            throw InputError(fmt::format("{} has the field {}, which is not one of {}", option_,
                                         quote(field), fmt::join(names, ", ")));
        }
        mappings_[field] = trim(mapping.substr(equals + 1));
    }
}

const Field& Fields::operator[](std::string_view name) const {
    return all().at(std::ranges::find(all(), name, &Field::name) - all().begin());
}

const std::string* Fields::mapping(std::string_view field) const {
    const auto found = mappings_.find(field);
    return found == mappings_.end() ? nullptr : &found->second;
}

// Every cell of a file's top rows is asked about, so this looks words up and does not spell them.
HeaderTest Fields::header_test(std::string_view field) const {
    std::set<std::string, std::less<>> keys;
    std::set<std::string_view> pointing;
    std::set<std::string_view> known;
    for (const Field& one : all()) {
        if (!field.empty() && one.name != field) continue;
        if (const std::string* const column = mapping(one.name)) {
            if (!column->empty()) keys.insert(name_key(*column));
            continue;
        }
        for (const std::string_view name : split(one.names, ",")) keys.insert(name_key(name));
        for (const std::string_view word : split(one.words, " ")) pointing.insert(word);
        for (const std::string_view word : vocabulary_of(one)) known.insert(word);
    }
    return [=](const std::string& cell) {
        const std::string key = name_key(cell);
        if (keys.contains(key)) return true;
        if (key.find_first_not_of("0123456789") == std::string::npos) return false;
        const std::vector<std::string> words = words_of(cell);
        return std::ranges::all_of(words, [&](const auto& word) { return known.contains(word); }) &&
               std::ranges::any_of(words,
                                   [&](const auto& word) { return pointing.contains(word); });
    };
}

}  // namespace gridmend

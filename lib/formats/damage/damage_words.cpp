#include "formats/damage/damage_words.hpp"

#include <array>

#include "formats/numerals.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

struct StateWords {
    std::string_view standard;  ///< Its name first.
    std::string_view everyday;
};

constexpr std::array<StateWords, 5> state_words = {
    {{"undamaged none no intact ds0", "ok okay good notdamaged repaired fixed restored done"},
     {"minor slight ds1", "light low small minimal"},
     {"moderate ds2", "medium"},
     {"extensive ds3", "major severe heavy serious high"},
     {"complete ds4", "destroyed collapsed collapse totalloss"}}};

constexpr std::string_view ungraded_words = "damaged broken down failed faulted yes y true x";

/// "severe" for "Severely damaged".
std::string state_key(std::string_view text) {
    std::string key = name_key(without_footnote_mark(text));
    if (is_among(key, "undamaged notdamaged damaged")) return key;
    for (const std::string_view ending : {"lydamaged", "lydestroyed", "damage"}) {
        if (key.ends_with(ending)) key.erase(key.size() - ending.size());
    }
    return key == "heavi" ? "heavy" : key;
}

std::optional<DamageState> graded_state(std::string_view text, bool only_standard) {
    const Readings numeral = read_numeral(without_footnote_mark(text));
    const std::optional<double> number =
        numeral.with_point ? numeral.with_point : numeral.with_comma;
    const std::string key = state_key(text);
    for (int state = 0; state < std::ssize(state_words); ++state) {
        if (number == state || is_among(key, state_words[state].standard) ||
            (!only_standard && is_among(key, state_words[state].everyday))) {
            return static_cast<DamageState>(state);
        }
    }
    return std::nullopt;
}

}  // namespace

bool is_damage_word(std::string_view text) {
    return graded_state(text, false) || is_among(state_key(text), ungraded_words) ||
           is_unknown_state(text);
}

bool is_unknown_state(std::string_view text) {
    return trim(text) == "?" ||
           is_among(state_key(text),
                    "unknown unk notknown uninspected notinspected unassessed notassessed tbd "
                    "suspect suspected");
}

bool is_damage_grade(std::string_view text) {
    return is_among(
        state_key(text),
        "minor slight moderate extensive major severe destroyed collapsed ds1 ds2 ds3 ds4");
}

bool is_standard_state(std::string_view text) { return graded_state(text, true).has_value(); }

std::optional<DamageState> read_damage_state(const Cell& cell) {
    if (const std::optional<DamageState> state = graded_state(cell.text(), false)) return state;
    const std::string key = state_key(cell.text());
    if (cell.missing() || is_among(key, ungraded_words)) return std::nullopt;
    if (key.starts_with("complet")) {
        cell.fail("may mean the repair or the damage; write \"repaired\" or \"destroyed\"");
    }
    std::vector<std::string> choices = {"unknown"};
    for (const StateWords& words : state_words) {
        for (const std::string_view list : {words.standard, words.everyday}) {
            for (const std::string_view word : split(list, " ")) choices.emplace_back(word);
        }
    }
    cell.fail("is not undamaged, minor, moderate, extensive, complete or 0 to 4" +
              suggestion(cell.text(), choices));
}

std::string_view name_of(DamageState state) {
    return split(state_words[static_cast<int>(state)].standard, " ").front();
}

std::optional<Progress> progress_of(std::string_view text) {
    const std::string key = name_key(without_footnote_mark(text));
    if (is_among(key, "repaired fixed restored done complete completed closed finished resolved")) {
        return Progress::done;
    }
    if (is_among(key,
                 "inprogress started underway working ongoing onsite crewonsite repairing wip")) {
        return Progress::under_way;
    }
    if (is_among(
            key,
            "open new pending queued waiting todo notstarted reported assessed inspected "
            "verified confirmed scheduled planned assigned unassigned dispatched enroute onhold "
            "awaitingparts waitingforparts out damaged down broken")) {
        return Progress::waiting;
    }
    return std::nullopt;
}

}  // namespace gridmend

#include "formats/columns/amounts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formats/limits.hpp"
#include "formats/numerals.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

bool is_numeral(std::string_view text) {
    const Readings readings = read_numeral(text);
    return readings.with_point || readings.with_comma;
}

struct TimeTerm {
    std::string_view numeral;
    const Unit* unit = nullptr;
};

std::string_view without_about(std::string_view text) {
    for (const std::string_view word :
         {"~", "\u2248", "about", "approx.", "approx", "ca.", "est."}) {
        if (lower(text.substr(0, word.size())) == word) return trim(text.substr(word.size()));
    }
    return text;
}

/// "6:30" or "30:00:00".
std::vector<TimeTerm> clock_terms(std::string_view text) {
    static const Unit second{"s", Measure::time, 1, 24 * 3600};
    const Unit* const order[] = {find_unit("h"), find_unit("min"), &second};
    std::vector<TimeTerm> terms;
    for (const std::string_view part : split(text, ":")) {
        const bool sixtieth = part.size() == 2 && part[0] < '6';
        if (part.find_first_not_of("0123456789") != std::string_view::npos || terms.size() == 3 ||
            (!terms.empty() && !sixtieth)) {
            return {};
        }
        terms.push_back({part, order[terms.size()]});
    }
    return terms.size() > 1 ? terms : std::vector<TimeTerm>();
}

/// The numbers of a time with their units, largest first. Nothing if it is not one.
std::vector<TimeTerm> time_terms(std::string_view text) {
    text = without_about(without_footnote_mark(text));
    if (is_numeral(text)) return {{text}};
    if (text.find(':') != std::string_view::npos) return clock_terms(text);
    const Unit* const hour = find_unit("h");
    std::vector<TimeTerm> terms;
    while (!text.empty()) {
        const std::string_view numeral = text.substr(0, text.find_first_not_of("0123456789.,"));
        text.remove_prefix(numeral.size());
        const std::string_view word = text.substr(0, text.find_first_of("0123456789"));
        text.remove_prefix(word.size());
        std::string_view name = trim(word);
        if (name.ends_with(',')) name.remove_suffix(1);
        const Unit* const before = terms.empty() ? nullptr : terms.back().unit;
        const bool minutes = before == hour && (name.empty() || lower(name) == "m");
        const Unit* const unit = find_unit(minutes ? "min" : name, Measure::time);
        if (!is_numeral(numeral) || unit == nullptr) return {};
        if (before != nullptr && before->convert(1) <= unit->convert(1)) return {};
        terms.push_back({numeral, unit});
    }
    return terms;
}

}  // namespace

bool is_amount(std::string_view text) { return is_numeral(split_unit(text).numeral); }

bool has_unit_of(Measure measure, std::string_view text) {
    return is_amount(text) && find_unit(split_unit(text).unit, measure) != nullptr;
}

bool is_yes_or_no(std::string_view text) { return yes_or_no(text).has_value(); }

Amount read_amount(const Cell& cell, Measure measure, const Unit* column_unit, double lowest,
                   double highest) {
    const auto [numeral, name] = split_unit(cell.text());
    const Unit* const unit = name.empty() ? column_unit : find_unit(name, measure);
    const double scale = unit != nullptr ? unit->convert(1) : 1;
    const double number = cell.number_in(numeral, lowest / scale, highest / scale);
    if (unit == nullptr && !name.empty()) {
        cell.fail(fmt::format("is not a number, and {} is no unit for it", quote(name)));
    }
    return {cell.within(unit != nullptr ? unit->convert(number) : number, lowest, highest), unit};
}

bool is_duration(std::string_view text) { return !time_terms(text).empty(); }

bool is_duration_with_unit(std::string_view text) {
    const std::vector<TimeTerm> terms = time_terms(text);
    return !terms.empty() && terms.front().unit != nullptr &&
           text.find(':') == std::string_view::npos;  // That may be a time of day.
}

std::optional<double> read_duration(const Cell& cell, const Unit* column_unit) {
    const std::vector<TimeTerm> terms = time_terms(cell.text());
    if (terms.empty()) cell.fail("is not a number, nor one time such as 6 h, 2 days or 6:30");
    double days = 0;
    for (const auto& [numeral, own] : terms) {
        const Unit* const unit = own != nullptr ? own : column_unit;
        if (unit == nullptr) return std::nullopt;
        days += unit->convert(cell.number_in(numeral, -limits::quantity, limits::quantity));
    }
    return days;
}

std::optional<double> parse_duration(std::string_view text) {
    if (!is_duration_with_unit(text)) return std::nullopt;
    double days = 0;
    for (const auto& [numeral, unit] : time_terms(text)) {
        const std::optional<double> number = parse_number(numeral);
        if (!number) return std::nullopt;
        days += unit->convert(*number);
    }
    return days;
}

double read_day(const Cell& cell, std::string_view heading) {
    constexpr double latest = 1e6;
    if (lower(cell.text()).starts_with("day "))
        return cell.within(cell.number_in(trim(cell.text().substr(4)), 0, latest), 0, latest);
    if (cell.text().find(':') != std::string::npos && !is_titled(heading, "worked spent elapsed")) {
        cell.fail("may be a time of day; give the days or hours from now, as in 1.5 or 36 h");
    }
    const Unit* unit = find_unit("days");
    for (const std::string& word : words_of(heading)) {
        if (const Unit* const named = find_unit(word, Measure::time)) unit = named;
    }
    return cell.within(read_duration(cell, unit).value_or(0), 0, latest);
}

}  // namespace gridmend

#include "formats/columns/positions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/numerals.hpp"
#include "network/geography.hpp"

namespace gridmend {

namespace {

struct Angle {
    std::vector<std::string> parts;  ///< Degrees, and any minutes and seconds.
    bool minus = false;
    char hemisphere = 0;  ///< n, s, e or w, if it is stated.

    bool is_latitude() const { return hemisphere == 'n' || hemisphere == 's'; }
    bool is_longitude() const { return hemisphere == 'e' || hemisphere == 'w'; }
};

char take_hemisphere(std::string& text) {
    for (const std::string_view name : {"north", "south", "east", "west", "n", "s", "e", "w"}) {
        if (!text.starts_with(name) && !text.ends_with(name)) continue;
        text.erase(text.starts_with(name) ? 0 : text.size() - name.size(), name.size());
        return name.front();
    }
    return 0;
}

std::optional<Angle> parse_angle(std::string_view typed) {
    constexpr std::size_t longest = 400;
    if (typed.size() > longest) return std::nullopt;
    if (parse_number(typed)) {
        const bool is_signed = typed.front() == '-' || typed.front() == '+';
        return Angle{{std::string(typed.substr(is_signed ? 1 : 0))}, typed.front() == '-'};
    }
    std::string text = lower(without_footnote_mark(trim(typed)));
    for (const std::string_view mark : {"degrees", "deg", "\u00b0", "\u00ba", "\u02da", "\u2032",
                                        "\u2033", "\u2019", "\u201d", "\u00a0", "'", "\"", ":"}) {
        if (text.find(mark) != std::string::npos) text = replaced(text, mark, " ");
    }
    text = trim(text);
    Angle angle{.hemisphere = take_hemisphere(text)};
    std::string_view rest = trim(text);
    for (const std::string_view sign : {"-", "\u2212", "+"}) {
        if (!rest.starts_with(sign)) continue;
        angle.minus = sign != "+";
        rest.remove_prefix(sign.size());
    }
    // Hyphens part degrees from minutes only beside a hemisphere, or any date would be an angle.
    for (const std::string_view part : split(rest, angle.hemisphere != 0 ? " -" : " ")) {
        const bool whole_so_far =
            angle.parts.empty() || angle.parts.back().find_first_of(".,") == std::string::npos;
        const Readings readings = read_numeral(part);
        const double value = readings.with_point.value_or(readings.with_comma.value_or(-1));
        if (value < 0 || !whole_so_far || angle.parts.size() == 3) return std::nullopt;
        angle.parts.emplace_back(part);
    }
    return angle.parts.empty() ? std::nullopt : std::optional(angle);
}

/// `backward` is for a bare value under a heading that says west or south.
double degrees_of(const Cell& cell, const std::optional<Angle>& angle, bool is_latitude,
                  bool backward) {
    if (!angle) cell.fail("is not a number, nor degrees such as 121.56 W or 121\u00b033'36\"W");
    if (is_latitude ? angle->is_longitude() : angle->is_latitude()) {
        cell.fail(is_latitude ? "is a longitude" : "is a latitude");
    }
    const bool negative = angle->hemisphere == 's' || angle->hemisphere == 'w';
    if (angle->minus && angle->hemisphere != 0 && !negative) cell.fail("has two opposite signs");
    const double highest = is_latitude ? 90 : 360;
    double degrees = cell.number_in(angle->parts.front(), 0, highest);
    for (std::size_t i = 1; i < angle->parts.size(); ++i) {
        const double sixtieths = cell.number_in(angle->parts[i], 0, 60);
        if (sixtieths > 60) cell.fail("has more than 60 minutes or seconds");
        degrees += sixtieths / std::pow(60, i);
    }
    if (angle->minus || negative || (backward && angle->hemisphere == 0)) degrees = -degrees;
    return is_latitude ? cell.within(degrees, -90, 90)
                       : wrap_longitude(cell.within(degrees, -180, highest));
}

/// Each half has a decimal point or a hemisphere, which tells a pair from one number.
std::optional<std::array<Angle, 2>> parse_angle_pair(std::string_view text) {
    constexpr std::size_t longest = 100;
    if (text.size() > longest) return std::nullopt;
    if (text.size() > 1 && (text.starts_with('(') || text.starts_with('['))) {
        text = text.substr(1, text.size() - 2);
    }
    const auto is_clear = [](const std::optional<Angle>& half) {
        return half && (half->hemisphere != 0 ||
                        half->parts.back().find('.') != std::string::npos || half->minus);
    };
    for (std::size_t at = 0; (at = text.find_first_of(",; ", at)) != std::string::npos; ++at) {
        const std::optional<Angle> first = parse_angle(text.substr(0, at));
        const std::optional<Angle> second = parse_angle(text.substr(at + 1));
        if (!first || !second || (first->hemisphere == 0) != (second->hemisphere == 0)) continue;
        const bool parted = text[at] != ' ' && (text[at] != ',' || text.substr(at + 1, 1) == " ");
        if (is_clear(second) || (parted && is_clear(first))) {
            return {{*first, *second}};
        }
    }
    return std::nullopt;
}

/// "N2" is more likely a name than a latitude.
bool is_finer_than_a_label(std::string_view text) {
    return text.find("\u00b0") != std::string_view::npos ||
           text.find('.') != std::string_view::npos;
}

bool heading_has(const Table& table, int column, std::string_view words) {
    return std::ranges::any_of(words_of(table.heading(column)),
                               [&](const std::string& word) { return is_among(word, words); });
}

}  // namespace

bool is_angle(std::string_view text) { return parse_number(text) || parse_angle(text); }

bool is_marked_longitude(std::string_view text) {
    const std::optional<Angle> angle = parse_angle(text);
    return angle && angle->is_longitude() && is_finer_than_a_label(text);
}

bool is_marked_latitude(std::string_view text) {
    const std::optional<Angle> angle = parse_angle(text);
    return angle && angle->is_latitude() && is_finer_than_a_label(text);
}

bool is_precise_angle_pair(std::string_view text) {
    const auto is_precise = [](const Angle& half) {
        const std::string& degrees = half.parts.front();
        return half.hemisphere != 0 ||
               degrees.size() > std::min(degrees.find('.'), degrees.size()) + 3;
    };
    const auto pair = parse_angle_pair(text);
    return pair && is_finer_than_a_label(text) && std::ranges::all_of(*pair, is_precise);
}

bool is_angle_pair(std::string_view text) { return parse_angle_pair(text).has_value(); }

PositionColumns::PositionColumns(const Table& table, const Columns& columns) : table_(table) {
    if (columns["lon"] || columns["lat"]) {
        east_ = columns.require("lon");
        north_ = columns.require("lat");
        westward_ = heading_has(table, *east_, "w west \u00b0w");
        southward_ = heading_has(table, *north_, "s south \u00b0s");
    } else if (const Column x = columns["x"]; x && columns["y"]) {
        east_ = x;
        north_ = columns["y"];
        in_degrees_ = columns.betrays("lon", *x);
    } else {
        for (const char* field : {"location", "lon_lat", "lat_lon"}) {
            if (columns[field]) pair_ = columns[field];
        }
        north_first_ =
            pair_ && !columns["lon_lat"] && (columns["lat_lon"] || pairs_start_north(columns));
    }
}

bool PositionColumns::pairs_start_north(const Columns& columns) const {
    const int column = pair_.value_or(0);
    for (int row = 0; row < table_.rows(); ++row) {
        const auto pair = parse_angle_pair(table_.cell(row, column).text());
        if (!pair) continue;
        const auto& [first, second] = *pair;
        if (first.hemisphere != 0) return first.is_latitude();
        if (parse_number(first.parts.front()) > 90) return false;
        if (parse_number(second.parts.front()) > 90) return true;
    }
    const std::string key = name_key(table_.heading(column));
    const std::size_t east = std::min(key.find("lon"), key.find("lng"));
    if (east != std::string::npos && key.find("lat") != std::string::npos)
        return key.find("lat") < east;
    throw InputError(table_.header_location(),
                     "the column " + quote(table_.heading(column)) +
                         " may give the latitude or the longitude first; " +
                         columns.advice("location", column));
}

std::optional<Position> PositionColumns::read(int row) const {
    if (const Cell cell = table_.cell(row, pair_); !cell.missing()) {
        const auto pair = parse_angle_pair(cell.text());
        if (!pair) cell.fail("is not a latitude and a longitude");
        const auto& [first, second] = *pair;
        const bool north_first = first.hemisphere != 0 ? first.is_latitude() : north_first_;
        return Position{degrees_of(cell, north_first ? second : first, false, false),
                        degrees_of(cell, north_first ? first : second, true, false)};
    }
    const Cell east = table_.cell(row, east_);
    const Cell north = table_.cell(row, north_);
    if (east.missing() && north.missing()) return std::nullopt;
    if (!in_degrees_) return Position{east.number(), north.number()};
    return Position{degrees_of(east, parse_angle(east.text()), false, westward_),
                    degrees_of(north, parse_angle(north.text()), true, southward_)};
}

}  // namespace gridmend

#include "formats/crews/time_of_day.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr int seconds_per_hour = 3600;
constexpr int seconds_per_day = 24 * seconds_per_hour;

struct TimeOfDay {
    int seconds = 0;
    bool says_half = false;  ///< It has "am" or "pm".
    bool is_sure = false;  ///< It cannot be on a 12-hour clock that leaves the half of the day out.
};

std::optional<int> digits_of(std::string_view text, std::size_t fewest, std::size_t most) {
    if (text.size() < fewest || text.size() > most ||
        text.find_first_not_of("0123456789") != std::string_view::npos)
        return std::nullopt;
    return std::stoi(std::string(text));
}

/// "6", "6:30", "6.30", "6h30", "0630" or "06:30:00".
std::optional<int> seconds_on_clock(std::string_view text) {
    std::vector<std::string_view> parts = split(text, ":.h");
    if (parts.size() == 1 && parts[0].size() > 2)
        parts = {parts[0].substr(0, parts[0].size() - 2), parts[0].substr(parts[0].size() - 2)};
    if (parts.empty() || parts.size() > 3) return std::nullopt;
    int seconds = 0, unit = seconds_per_hour;
    for (const std::string_view part : parts) {
        const std::optional<int> value = digits_of(part, unit == seconds_per_hour ? 1 : 2, 2);
        if (!value || *value >= 60) return std::nullopt;
        seconds += *value * std::exchange(unit, unit / 60);
    }
    return seconds <= seconds_per_day ? std::optional(seconds) : std::nullopt;
}

/// In lower case, with no blanks.
std::string squeezed(std::string_view text) {
    std::string result = lower(text);
    for (const char* blank : {" ", "\u00a0", "\u202f"}) result = replaced(result, blank, "");
    return replaced(replaced(result, "a.m.", "am"), "p.m.", "pm");
}

std::optional<TimeOfDay> parse_time(std::string_view text) {
    if (text == "noon" || text == "12noon") return TimeOfDay{seconds_per_day / 2, false, true};
    if (text == "midnight") return TimeOfDay{0, false, true};
    const std::string_view clock = text.substr(0, text.find_first_of("ap"));
    const std::string_view half = text.substr(clock.size());
    const std::optional<int> seconds = seconds_on_clock(clock);
    if (!seconds || clock.front() < '0' || clock.front() > '9') return std::nullopt;
    const bool past_twelve = *seconds >= 13 * seconds_per_hour;
    if (half.empty()) return TimeOfDay{*seconds, false, past_twelve || clock.front() == '0'};
    if (past_twelve || !is_among(half, "a am p pm")) return std::nullopt;
    return TimeOfDay{
        *seconds % (seconds_per_day / 2) + (half.front() == 'p' ? seconds_per_day / 2 : 0), true,
        true};
}

Duty duty_between(const TimeOfDay& start, const TimeOfDay& end, const Cell& blamed) {
    const bool lacks_half = (start.says_half && !end.is_sure) || (end.says_half && !start.is_sure);
    if (lacks_half || (!start.is_sure && !end.is_sure && end.seconds < start.seconds)) {
        blamed.fail("can be read two ways; give both times with am or pm, or as in 07:00-15:00");
    }
    const int length =
        end.seconds - start.seconds + (end.seconds < start.seconds ? seconds_per_day : 0);
    if (length == 0)
        blamed.fail(
            "ends when it starts, so the crew is never on duty; leave it empty for a crew that "
            "always is");
    if (length == seconds_per_day) return {};
    return {1.0 * (start.seconds % seconds_per_day) / seconds_per_day,
            1.0 * length / seconds_per_day};
}

std::optional<std::int64_t> parse_date(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, "-");
    if (parts.size() != 3) return std::nullopt;
    const std::chrono::year_month_day date(
        std::chrono::year(digits_of(parts[0], 4, 4).value_or(-32768)),
        std::chrono::month(digits_of(parts[1], 2, 2).value_or(0)),
        std::chrono::day(digits_of(parts[2], 2, 2).value_or(0)));
    if (!date.ok()) return std::nullopt;
    return std::chrono::sys_days(date).time_since_epoch().count();
}

/// "z", "+01:00" or "-0800".
std::optional<int> parse_offset(std::string_view text) {
    if (text == "z") return 0;
    const std::optional<int> seconds = seconds_on_clock(text.substr(1));
    if (!seconds || text.front() == 'z' || *seconds > 15 * seconds_per_hour) return std::nullopt;
    return text.front() == '-' ? -*seconds : *seconds;
}

}  // namespace

Duty read_duty(const Cell& hours) {
    std::string text = squeezed(hours.text());
    if (hours.text().empty() ||
        is_among(text, "always any all allday 24 24h 24hr 24hrs 24hours 24/7 24x7"))
        return {};
    if (is_among(text, "0 0h none never off offduty"))
        hours.fail("is never on duty; leave the crew out of the roster");
    if (hours.missing()) return {};
    for (const char* dash : {"\u2013", "\u2014", "\u2212", "until", "till", "to"})
        text = replaced(text, dash, "-");
    const std::vector<std::string_view> ends = split(text, "-");
    const std::optional<TimeOfDay> start = ends.size() == 2 ? parse_time(ends[0]) : std::nullopt;
    const std::optional<TimeOfDay> end = ends.size() == 2 ? parse_time(ends[1]) : std::nullopt;
    if (start && end) return duty_between(*start, *end, hours);
    hours.fail("is not one start and one end, as in 06:00-22:00 or 6am-10pm");
}

Duty read_duty(const Cell& start, const Cell& end) {
    if (start.missing() && end.missing()) return {};
    const auto read = [](const Cell& cell) {
        // A spreadsheet keeps a time as a part of a day.
        const double part =
            cell.text().starts_with("0.") ? parse_number(cell.text()).value_or(-1) : -1;
        if (part >= 0 && part < 1)
            return TimeOfDay{static_cast<int>(std::lround(part * seconds_per_day)), false, true};
        if (const std::optional<TimeOfDay> time = parse_time(squeezed(cell.text()))) return *time;
        cell.fail("is not a time of day, as in 06:00 or 6am");
    };
    return duty_between(read(start), read(end), end);
}

double time_of_start(std::string_view text) {
    return 1.0 * parse_moment(text).seconds / seconds_per_day;
}

Moment parse_moment(std::string_view text) {
    constexpr std::size_t date_length = 10;
    const std::string whole = squeezed(text);
    std::string_view time = whole, zone;
    Moment moment{parse_date(time.substr(0, date_length))};
    if (moment.date) {
        time.remove_prefix(date_length);
        if (time.empty()) return moment;
        time.remove_prefix(time.starts_with('t') ? 1 : 0);
        zone = time.substr(std::min(time.find_first_of("z+-"), time.size()));
        time.remove_suffix(zone.size());
        if (std::ranges::count(time, ':') == 2) time = time.substr(0, time.find('.'));
    }
    if (!zone.empty()) moment.offset = parse_offset(zone);
    const std::optional<TimeOfDay> read = parse_time(time);
    const bool is_sure = read && (read->says_half || time.find(':') != std::string_view::npos);
    if (read && is_sure && read->seconds < seconds_per_day && (zone.empty() || moment.offset)) {
        moment.seconds = read->seconds;
        return moment;
    }
    throw InputError(fmt::format(
        "is {}, which is not a date and a time such as \"2026-01-17 14:30\"", quote(text)));
}

}  // namespace gridmend

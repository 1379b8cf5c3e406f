#include "options.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <optional>

#include "common/input_error.hpp"

namespace gridmend {
namespace {

constexpr int most_shards = 1'000'000;

/// Takes numbers and marks off the front of a text.
class Scanner {
  public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    template <class T>
    bool number(T& value) {
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        rest_.remove_prefix(end - rest_.data());
        return error == std::errc{} && value >= 0;
    }

    bool mark(char wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    bool ended() const { return rest_.empty(); }

  private:
    std::string_view rest_;
};

std::optional<double> seconds_with_unit(Scanner text) {
    double count = 0;
    if (!text.number(count)) return std::nullopt;
    if (text.ended()) return count;
    for (const auto& [unit, seconds] : {std::pair{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}}) {
        if (text.mark(unit)) return text.ended() ? std::optional(count * seconds) : std::nullopt;
    }
    return std::nullopt;
}

std::optional<double> seconds_on_clock(Scanner text) {
    int days = 0;
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    if (!text.number(hours)) return std::nullopt;
    if (text.mark('-')) {
        days = hours;
        if (!text.number(hours)) return std::nullopt;
    }
    if (text.mark(':') && text.number(minutes) && text.mark(':') && text.number(seconds) &&
        text.ended() && minutes < 60 && seconds < 60) {
        return ((days * 24.0 + hours) * 60 + minutes) * 60 + seconds;
    }
    return std::nullopt;
}

}  // namespace

std::filesystem::path RunOptions::result_file() const {
    if (!output.empty()) return output;
    const std::string part =
        shard.count > 1 ? fmt::format(".shard-{}-of-{}", shard.index, shard.count) : "";
    return study.stem().string() + part + ".h5";
}

Shard parse_shard(const std::string& text) {
    Shard shard;
    Scanner scanner(text);
    if (scanner.number(shard.index) && scanner.mark('/') && scanner.number(shard.count) &&
        scanner.ended() && shard.index < shard.count && shard.count <= most_shards) {
        return shard;
    }
    throw InputError(fmt::format(
        "--shard is \"{}\", but must be I/N with I from 0 to N - 1, such as 0/8, and N at most {}",
        text, most_shards));
}

double parse_time_limit(const std::string& text, std::string_view flag) {
    auto seconds = seconds_with_unit(Scanner(text));
    if (!seconds) seconds = seconds_on_clock(Scanner(text));
    if (seconds && *seconds > 0 && std::isfinite(*seconds)) return *seconds;
    throw InputError(fmt::format(
        "{} is \"{}\", but must be a time above 0, such as 90s, 30m, 12h or 1:30:00", flag, text));
}

}  // namespace gridmend

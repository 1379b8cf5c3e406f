#include "master/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gridmend {
namespace {

constexpr double bar_seconds = 0.2;
constexpr double first_line_seconds = 5;
constexpr double rarest_line_seconds = 300;
constexpr std::string_view erase_line = "\r\x1b[K";

}  // namespace

std::string duration_text(double seconds) {
    if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
    const long long whole = std::llround(std::min(seconds, 1e15));
    if (whole < 60) return fmt::format("{} s", whole);
    if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
    return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

Progress::Progress(std::ostream& out, int columns, Amount before, Amount to_do)
    : out_(out),
      columns_(columns),
      before_(before),
      to_do_(to_do),
      next_seconds_(columns > 0 ? bar_seconds : first_line_seconds) {}

void Progress::update(Amount done, double seconds) {
    if (seconds < next_seconds_) return;
    const double share = std::min(1.0, (before_.cost + done.cost) / (before_.cost + to_do_.cost));
    std::string text =
        fmt::format("{:3}%  {} of {} recoveries", static_cast<int>(100 * share),
                    before_.recoveries + done.recoveries, before_.recoveries + to_do_.recoveries);
    if (done.cost > 0) {
        const double left = seconds * std::max(0.0, to_do_.cost - done.cost) / done.cost;
        text += fmt::format(", about {} left", duration_text(left));
    }
    if (columns_ == 0) {
        out_ << text + "\n" << std::flush;
        next_seconds_ = seconds + std::clamp(seconds / 4, first_line_seconds, rarest_line_seconds);
        return;
    }
    const int width = std::clamp(columns_ - 60, 0, 40);
    if (width > 0) {
        const std::string filled(static_cast<std::size_t>(share * width), '#');
        text = fmt::format("[{:.<{}}] {}", filled, width, text);
    }
    out_ << std::string(erase_line) + text.substr(0, columns_ - 1) << std::flush;
    next_seconds_ = seconds + bar_seconds;
}

void Progress::clear() {
    if (columns_ > 0) out_ << erase_line << std::flush;
}

}  // namespace gridmend

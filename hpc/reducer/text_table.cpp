#include "reducer/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gridmend {
namespace {

/// Characters, not the bytes of their UTF-8.
std::size_t width_of(const std::string& text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string fixed(double value, int decimals) {
    const bool rounds_to_zero = std::abs(value) < 0.5 * std::pow(10, -decimals);
    return fmt::format("{:.{}f}", rounds_to_zero ? 0.0 : value, decimals);  // Never "-0.00".
}

}  // namespace

TextColumn interval_column(std::string heading, const std::vector<Interval>& intervals,
                           int decimals) {
    std::size_t margin_width = 0;
    for (const Interval& one : intervals) {
        if (std::isnan(one.margin)) continue;
        margin_width = std::max(margin_width, fixed(one.margin, decimals).size());
    }
    const std::string no_margin(margin_width == 0 ? 0 : margin_width + 3, ' ');
    TextColumn column{.heading = std::move(heading), .numeric = true};
    for (const auto& [mean, margin] : intervals) {
        column.cells.push_back(
            (std::isnan(mean) ? "-" : fixed(mean, decimals)) +
            (std::isnan(margin) ? no_margin
                                : fmt::format(" ± {:>{}}", fixed(margin, decimals), margin_width)));
    }
    return column;
}

std::string lay_out(const std::vector<TextColumn>& columns) {
    std::vector<std::string> lines(columns.front().cells.size() + 2);
    for (const TextColumn& column : columns) {
        std::size_t width = width_of(column.heading);
        for (const std::string& cell : column.cells) width = std::max(width, width_of(cell));
        auto line = lines.begin();
        const auto put = [&](const std::string& cell) {
            const std::string padding(width - width_of(cell), ' ');
            *line++ += "  " + (column.numeric ? padding + cell : cell + padding);
        };
        put(column.heading);
        put(std::string(width, '-'));
        for (const std::string& cell : column.cells) put(cell);
    }
    std::string text;
    for (const std::string& line : lines) {
        text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
    }
    return text;
}

}  // namespace gridmend

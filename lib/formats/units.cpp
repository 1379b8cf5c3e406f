#include "formats/units.hpp"

#include <utility>

namespace gridmend {

std::optional<double> km_per(std::string_view unit) {
    constexpr double foot = 0.3048e-3;
    constexpr double mile = 1.609344;
    constexpr std::pair<std::string_view, double> units[] = {
        {"km", 1},       {"kilometre", 1}, {"kilometer", 1},  {"m", 1e-3},
        {"metre", 1e-3}, {"meter", 1e-3},  {"cm", 1e-5},      {"mm", 1e-6},
        {"mi", mile},    {"mile", mile},   {"kft", 0.3048},   {"ft", foot},
        {"feet", foot},  {"foot", foot},   {"in", foot / 12}, {"inch", foot / 12}};
    if (unit.ends_with('s')) unit.remove_suffix(1);
    for (const auto& [name, km] : units) {
        if (name == unit) return km;
    }
    return std::nullopt;
}

}  // namespace gridmend

#include "formats/units.hpp"

#include "formats/text.hpp"

namespace gridmend {

const std::vector<Unit>& units() {
    constexpr double foot = 0.3048e-3;
    using enum Measure;
    static const std::vector<Unit> all = {
        {"kw kva kilowatt kilowatts", power},
        {"mw mva megawatt megawatts", power, 1e3},
        {"gw gigawatt gigawatts", power, 1e6},
        {"w va watt watts", power, 1, 1e3},
        {"customer customers cust people persons homes households accounts", count},
        {"d day days", time},
        {"h hr hrs hour hours", time, 1, 24},
        {"min mins minute minutes", time, 1, 24 * 60},
        {"wk wks week weeks", time, 7},
        {"km kms kilometre kilometres kilometer kilometers", length},
        {"m metre metres meter meters", length, 1e-3},
        {"cm cms", length, 1e-5},
        {"mm", length, 1e-6},
        {"mi mile miles", length, 1.609344},
        {"kft", length, 0.3048},
        {"ft fts feet foot", length, foot},
        {"in ins inch inches", length, foot / 12},
        {"kv kilovolt kilovolts", voltage},
        {"v volt volts", voltage, 1, 1e3},
        {"m/s mps", speed},
        {"km/s", speed, 1e3},
        {"ft/s fps", speed, 0.3048},
        {"deg degree degrees dd \u00b0", angle}};
    return all;
}

const Unit* find_unit(std::string_view name, Measure measure) {
    if (name.ends_with('.')) name.remove_suffix(1);
    const std::string word = lower(name);
    for (const Unit& unit : units()) {
        if (measure != Measure::none && measure != unit.measure) continue;
        if (is_among(word, unit.names)) return &unit;
    }
    return nullptr;
}

std::optional<double> km_per(std::string_view unit) {
    const Unit* const found = find_unit(unit, Measure::length);
    return found ? std::optional(found->times) : std::nullopt;
}

}  // namespace gridmend

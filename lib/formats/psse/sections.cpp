#include "formats/psse/sections.hpp"

#include <algorithm>
#include <optional>

#include "formats/text.hpp"

namespace gridmend::psse {

namespace {

struct Place {
    Section section;
    std::string_view titles;  ///< How its name may start, as a `name_key`.
    int first_version = 30;
    int last_version = 35;
};

constexpr Place places[] = {{Section::bus, "busdata"},
                            {Section::load, "loaddata"},
                            {Section::fixed_shunt, "fixed", 31},
                            {Section::generator, "generator"},
                            {Section::branch, "branch nontransformer"},
                            {Section::switching_device, "systemswitching switchingdevicedata", 34},
                            {Section::transformer, "transformerdata"},
                            {Section::area, "area"},
                            {Section::two_terminal_dc, "twoterminal"},
                            {Section::vsc_dc, "vsc voltagesource"},
                            {Section::switched_shunt, "switched", 30, 30},
                            {Section::impedance_correction, "impedance transformerimpedance"},
                            {Section::multi_terminal_dc, "multiterminal"},
                            {Section::multi_section_line, "multisection"},
                            {Section::zone, "zone"},
                            {Section::transfer, "interarea"},
                            {Section::owner, "owner"},
                            {Section::facts, "facts"},
                            {Section::switched_shunt, "switched", 31},
                            {Section::gne, "gne", 32},
                            {Section::induction_machine, "induction", 33},
                            {Section::substation, "substationdata", 34}};

std::optional<Section> section_begun_by(std::string_view comment) {
    constexpr std::string_view word = "begin";
    const std::string key = name_key(comment);
    const std::size_t at = key.find(word);
    if (at == key.npos) return std::nullopt;
    const std::string_view name = std::string_view(key).substr(at + word.size());
    for (const Place& place : places) {
        for (const std::string_view title : split(place.titles, " ")) {
            if (name.starts_with(title)) return place.section;
        }
    }
    return std::nullopt;
}

}  // namespace

Section section_after(Section section, const Record& end, int version) {
    if (const auto named = section_begun_by(end.comment())) return *named;
    bool passed = false;
    for (const Place& place : places) {
        const bool is_there = version >= place.first_version && version <= place.last_version;
        if (passed && is_there) return place.section;
        // Switched shunts have two places, of which only this version's counts.
        passed |= place.section == section && (is_there || section != Section::switched_shunt);
    }
    return Section::unknown;
}

}  // namespace gridmend::psse

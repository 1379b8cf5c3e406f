#include "study/damage_model.hpp"

#include <filesystem>
#include <optional>
#include <utility>

#include "formats/main_file.hpp"
#include "study/kinds_section.hpp"

namespace gridmend {
namespace {

Kinds read_kinds(Section& top, const std::filesystem::path& fragility_path,
                 const WorkSettings& work, InputFiles& files, Value& effective) {
    std::optional<SimCenterTable> table;
    if (!fragility_path.empty()) {
        at_place(top.section("hazard").where("fragility_path"),
                 [&] { check_exists(files, fragility_path); });
        table.emplace(files, fragility_path);
    }
    Section section = top.section("kinds");
    Value tables{.key = "kinds"};
    Kinds kinds = read_kinds_section(section, table, work, tables);
    effective.put(tables);
    return kinds;
}

}  // namespace

DamageModel read_damage_model(Section& top, InputFiles& files, Value& effective) {
    Section hazard_section = top.section("hazard");
    const HazardSource hazard = read_hazard_section(hazard_section);
    effective.put(hazard_section.effective());
    Section work_section = top.section("work");
    const WorkSettings work = read_work_section(work_section);
    if (!work_section.effective().items.empty()) effective.put(work_section.effective());
    Kinds kinds = read_kinds(top, hazard.fragility_path, work, files, effective);
    return {hazard, work, std::move(kinds)};
}

DamageModel read_damage_model(InputFiles& files, const std::filesystem::path& file) {
    Section top(parse_toml(read_text(files, file), file.string()), "", file.parent_path());
    for (const char* key : study_keys) top.allow(key);
    top.finish();
    top.require("hazard", "it says what has happened, as in a study");
    Value effective;
    return read_damage_model(top, files, effective);
}

}  // namespace gridmend

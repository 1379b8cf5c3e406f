#include "study/study.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "formats/damage_list.hpp"
#include "formats/main_file.hpp"
#include "formats/network_reader.hpp"
#include "formats/text.hpp"
#include "study/hazard_section.hpp"
#include "study/identity.hpp"
#include "study/kinds_section.hpp"
#include "study/network_section.hpp"
#include "study/overrides.hpp"
#include "study/sweep.hpp"

namespace gridmend {

namespace {

constexpr std::int64_t most_scenarios = 1'000'000;
constexpr std::int64_t most_recoveries = 10'000'000;

void read_top_level(Section& top, Study& study) {
    top.count("seed", study.seed, 0, std::numeric_limits<std::int64_t>::max());
    top.count("scenarios", study.scenarios, 1, most_scenarios);
    for (const char* key :
         {"network", "hazard", "kinds", "crews", "objective", "planner", "parallel", "output"}) {
        top.allow(key);
    }
    top.finish();
    top.require("network", "a study needs a [network] section with a path");
    top.require("hazard", "a study needs a [hazard] section with a kind");
}

Value read_parallel(Section section, ParallelSettings& parallel) {
    section.choice("split", parallel.split, {"auto", "scenarios", "samples"});
    section.number("memory_gb", parallel.memory_gb, Range::positive(1e6));
    section.finish();
    return section.effective();
}

Value read_output(Section section, OutputSettings& output) {
    section.flag("shifts", output.shifts);
    section.flag("decisions", output.decisions);
    section.number("save_seconds", output.save_seconds, {0, 1e6});
    section.finish();
    return section.effective();
}

/// Names the study's line if the file or folder that it asks for is not there.
void open_at(const Location& where, InputFiles& files, const std::filesystem::path& path) {
    at_place(where, [&] { check_exists(files, path); });
}

Kinds read_kinds(Section& top, const std::filesystem::path& fragility_path, InputFiles& files,
                 Value& effective) {
    std::optional<SimCenterTable> table;
    if (!fragility_path.empty()) {
        open_at(top.section("hazard").where("fragility_path"), files, fragility_path);
        table.emplace(files, fragility_path);
    }
    Section section = top.section("kinds");
    Value tables{.key = "kinds"};
    Kinds kinds = read_kinds_section(section, table, tables);
    effective.put(tables);
    return kinds;
}

/// A [kinds.NAME] that no component has is most likely a slip.
void warn_of_idle_kinds(const Section& kinds, Study& study) {
    std::set<std::string> present;
    for (int component = 0; component < study.network->components().size(); ++component) {
        present.insert(study.network->component_kind(component));
    }
    for (const std::string& name : kinds.keys()) {
        if (present.contains(lower(name)) || built_in_kinds().contains(lower(name))) continue;
        study.warnings.push_back(fmt::format("{}: no component is of kind {}{}",
                                             to_string(kinds.where(name)), quote(name),
                                             suggestion(name, {present.begin(), present.end()})));
    }
}

void check_case(const Case& one, int damaged, const Study& study, const Methods& methods) {
    at_place(one.where, [&] { methods.check(one.strategy, damaged); });
    const double gigabytes = methods.memory(one.strategy, damaged) / 1e9;
    if (gigabytes <= study.parallel.memory_gb) return;
    throw InputError(one.where,
                     fmt::format("case {} needs about {:.3g} GB for {} damaged components; lower "
                                 "planner.budget, or raise parallel.memory_gb from {}",
                                 quote(one.label), gigabytes, damaged, study.parallel.memory_gb));
}

}  // namespace

Scenario Study::scenario(int index) const { return hazard->scenario(seed, index); }

Study load_study(InputFiles& files, const std::filesystem::path& file,
                 const std::vector<std::string>& overrides, const Methods& methods) {
    Value document = parse_toml(read_text(files, file), file.string());
    for (const std::string& assignment : overrides) apply_override(document, assignment);

    // Every key is checked before the network, which may be large, is read.
    Study study;
    Section top(document, "", file.parent_path());
    read_top_level(top, study);
    Value effective = top.effective();
    Section network_section = top.section("network");
    const NetworkSource network = read_network_section(network_section);
    effective.put(network_section.effective());
    Section hazard_section = top.section("hazard");
    const HazardSource hazard = read_hazard_section(hazard_section);
    effective.put(hazard_section.effective());
    const Kinds kinds = read_kinds(top, hazard.fragility_path, files, effective);
    const Sweep sweep(top, methods);
    for (const Value& table : sweep.effective()) effective.put(table);
    effective.put(read_parallel(top.section("parallel"), study.parallel));
    effective.put(read_output(top.section("output"), study.output));

    open_at(network_section.where("path"), files, network.path);
    LoadedNetwork loaded = read_network(files, network.path, network.options);
    study.network = std::make_shared<const Network>(std::move(loaded.network));
    study.notes = std::move(loaded.notes);
    study.warnings = std::move(loaded.warnings);
    warn_of_idle_kinds(top.section("kinds"), study);
    study.hazard = hazard.build({files, *study.network, kinds, study.notes, study.warnings});
    // Priority lists belong to their cases, which a resumed study may add to, so they come after.
    study.identity = study_identity(effective, files, file);
    study.cases = sweep.cases(
        [&](const auto& path) { return read_priority(files, path, *study.network, study.notes); });
    if (std::ssize(study.cases) * study.scenarios > most_recoveries) {
        top.fail("scenarios", fmt::format("times {} cases is over {} recoveries; split the study",
                                          study.cases.size(), most_recoveries));
    }
    study.effective_toml = to_toml_file(effective);
    return study;
}

std::vector<int> survey_damage(const Study& study, const Methods& methods) {
    std::vector<int> counts;
    std::set<int> checked;
    for (int index = 0; index < study.scenarios; ++index) {
        const auto is_damaged = [](DamageState state) { return state != DamageState::undamaged; };
        const int damaged = std::ranges::count_if(study.scenario(index).damage, is_damaged);
        counts.push_back(damaged);
        if (!checked.insert(damaged).second) continue;
        for (const Case& one : study.cases) check_case(one, damaged, study, methods);
    }
    return counts;
}

}  // namespace gridmend

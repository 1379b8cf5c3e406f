#include "study/study.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "crews/crews.hpp"
#include "formats/damage_list.hpp"
#include "formats/main_file.hpp"
#include "formats/network_reader.hpp"
#include "formats/text.hpp"
#include "service/flow_warnings.hpp"
#include "study/damage_model.hpp"
#include "study/identity.hpp"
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
    for (const char* key : study_keys) top.allow(key);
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

CrewSettings load_crews(const CrewSource& source, const Section& section, InputFiles& files,
                        Study& study) {
    CrewSettings crews = source.settings;
    Notes notes;
    if (const RosterSources& sources = source.roster; sources.any()) {
        for (const auto& [key, path] :
             {std::pair("path", sources.crews), std::pair("travel", sources.travel),
              std::pair("roads", sources.roads)}) {
            if (!path.empty()) open_at(section.where(key), files, path);
        }
        crews.roster = load_roster(
            files, sources, *study.network,
            identity_order(static_cast<int>(study.network->components().size())), notes);
        if (!sources.crews.empty()) crews.count = static_cast<int>(crews.roster->crews.size());
    }
    fit_to_damage(crews, study.scenario(0), notes);
    for (const std::string& note : notes) {
        if (std::ranges::count(study.notes, note) == 0) study.notes.push_back(note);
    }
    return crews;
}

void check_case(const Case& one, const Workload& workload, const Study& study,
                const Methods& methods) {
    const int damaged = workload.damaged;
    at_place(one.where, [&] { methods.check(one.strategy, workload); });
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
    DamageModel model = read_damage_model(top, files, effective);
    const Sweep sweep(top, methods);
    for (const Value& table : sweep.effective()) effective.put(table);
    effective.put(read_parallel(top.section("parallel"), study.parallel));
    effective.put(read_output(top.section("output"), study.output));

    open_at(network_section.where("path"), files, network.path);
    LoadedNetwork loaded = read_network(files, network.path, network.options);
    for (const Flow flow : sweep.flows()) {
        loaded.check(flow);
        if (flow != Flow::connectivity)
            std::ranges::move(flow_warnings(loaded, flow, {}, {}),
                              std::back_inserter(loaded.warnings));
    }
    study.network = std::make_shared<const Network>(std::move(loaded.network));
    study.notes = std::move(loaded.notes);
    study.warnings = std::move(loaded.warnings);
    warn_of_idle_kinds(top.section("kinds"), study);
    settle_kinds(model.kinds, *study.network, model.work, study.warnings);
    study.hazard =
        model.hazard.build({files, *study.network, model.kinds, study.notes, study.warnings});
    // Rosters and priority lists belong to their cases, which a resumed study may add to, so they
    // come after.
    study.identity = study_identity(effective, files, file);
    study.cases = sweep.cases(
        [&](const auto& path) { return read_priority(files, path, *study.network, study.notes); },
        [&](const CrewSource& source) {
            return load_crews(source, top.section("crews"), files, study);
        },
        sweep.hides_damage() ? std::make_shared<const Prior>(study.hazard->prior()) : nullptr);
    if (std::ssize(study.cases) * study.scenarios > most_recoveries) {
        top.fail("scenarios", fmt::format("times {} cases is over {} recoveries; split the study",
                                          study.cases.size(), most_recoveries));
    }
    study.effective_toml = to_toml_file(effective);
    return study;
}

std::vector<int> survey_damage(const Study& study, const Methods& methods) {
    std::vector<int> counts;
    std::set<std::pair<int, Workload::Chance>> checked;
    for (int index = 0; index < study.scenarios; ++index) {
        const Scenario scenario = study.scenario(index);
        const Workload workload = scenario.workload();
        counts.push_back(workload.damaged);
        const bool is_new = checked.emplace(workload.damaged, workload.chance).second;
        const Roster* mustered = nullptr;
        for (const Case& one : study.cases) {
            if (is_new) check_case(one, workload, study, methods);
            const Roster* const roster = one.strategy.crews.roster.get();
            const KnowledgeSettings& knowledge = one.strategy.knowledge;
            if (roster != nullptr && knowledge.hidden && index == 0) {
                at_place(one.where, [&] {
                    make_crews(one.strategy.crews, with_all_suspects(scenario, *knowledge.prior),
                               *study.network);
                });
            }
            if (roster == nullptr || roster == std::exchange(mustered, roster)) continue;
            at_place(one.where, [&] { make_crews(one.strategy.crews, scenario, *study.network); });
        }
    }
    return counts;
}

}  // namespace gridmend

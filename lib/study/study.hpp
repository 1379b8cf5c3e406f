#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "common/input_error.hpp"
#include "formats/input_files.hpp"
#include "hazard/scenario.hpp"
#include "network/network.hpp"
#include "planning/methods.hpp"

namespace gridmend {

class Hazard;

using CaseValue = std::variant<std::string, std::int64_t, double>;

/// One point of a sweep.
struct Case {
    Strategy strategy;  ///< With `planner.base` filled in.

    /// Every setting that can change this case's results, as text. Two cases with one key are the
    /// same case, wherever they stand in a sweep and whichever keys are swept.
    std::string key;

    /// For people: the method, then the swept settings that it uses, as in "linear budget=1e4".
    std::string label;

    /// Every key of [service], [crews], [objective], [knowledge] and [planner], by its name in the
    /// result file: flow, knowledge, inspect_hours, scouts, scout_speed, plan_on, method, base,
    /// objective, share, budget, samples, horizon, tail, discount, belief, futures, block,
    /// priority, crew_fraction, crew_count, crew_path, crew_travel, crew_roads, crew_speed_kmh,
    /// crew_start, preempt. A name has one type in all cases. A key that the method ignores holds 0
    /// or ""; `base` always names the rule the case is compared with.
    std::map<std::string, CaseValue> values;

    Location where;  ///< Of the method in the study file.
};

enum class Split { automatic, scenarios, samples };

/// The study file's [parallel]. It cannot change results.
struct ParallelSettings {
    Split split = Split::automatic;
    double memory_gb = 8;  ///< A case is refused if one of its recoveries would need more.
};

/// The study file's [output].
struct OutputSettings {
    bool shifts = true;
    bool decisions = true;
    double save_seconds = 60;  ///< The most work that a killed run loses.
};

/// A study file, read and checked with everything that it names.
struct Study {
    std::uint64_t seed = 1;
    int scenarios = 25;
    std::shared_ptr<const Network> network;
    std::shared_ptr<const Hazard> hazard;
    std::vector<Case> cases;
    ParallelSettings parallel;
    OutputSettings output;

    std::string effective_toml;  ///< With overrides and defaults; itself a valid study file.

    /// What all cases depend on, which may not change between the parts of one result: dotted keys
    /// such as "seed" or "hazard.magnitude" with their values, and "input NAME" with the hash of
    /// each file read, the study file and priority lists aside. It does not depend on where the
    /// files are.
    std::map<std::string, std::string> identity;

    std::vector<std::string> notes;  ///< What its readers assumed or skipped.
    std::vector<std::string> warnings;

    /// Pure, and safe to call from several threads.
    Scenario scenario(int index) const;
};

/// Reads `file` with `overrides` (KEY=VALUE) applied. Throws InputError.
Study load_study(InputFiles& files, const std::filesystem::path& file,
                 const std::vector<std::string>& overrides, const Methods& methods);

/// The number of damaged components in each scenario. Throws InputError, naming the study file's
/// line, if a case cannot plan one of them.
std::vector<int> survey_damage(const Study& study, const Methods& methods);

}  // namespace gridmend

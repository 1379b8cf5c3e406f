#pragma once

#include <array>
#include <filesystem>

#include "study/hazard_section.hpp"

namespace gridmend {

/// All that a study file may have at its top level.
inline constexpr std::array study_keys = {
    "seed",  "scenarios", "network",   "hazard",  "work",     "kinds", "service",
    "crews", "objective", "knowledge", "planner", "parallel", "output"};

/// A study's [hazard], [work] and [kinds]: what breaks, and how long it takes to mend.
struct DamageModel {
    HazardSource hazard;
    WorkSettings work;
    Kinds kinds = built_in_kinds();  ///< Not yet settled.
};

/// `effective` gets the sections as they are in effect. Throws InputError.
DamageModel read_damage_model(Section& top, InputFiles& files, Value& effective);

/// From a study file, which needs no other section.
DamageModel read_damage_model(InputFiles& files, const std::filesystem::path& file);

}  // namespace gridmend

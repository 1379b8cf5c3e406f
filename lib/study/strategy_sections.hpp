#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "crews/load_roster.hpp"
#include "planning/methods.hpp"
#include "study/section.hpp"
#include "study/study.hpp"

// The sections that can be swept. Their readers see one value for each key.

namespace gridmend {

Flow read_service_section(Section& section);

KnowledgeSettings read_knowledge_section(Section& section);

struct CrewSource {
    CrewSettings settings;  ///< Without its roster.
    RosterSources roster;
    std::map<std::string, CaseValue> values;  ///< Those of `Case::values` that name the roster.
};

CrewSource read_crews_section(Section& section);

Objective read_objective_section(Section& section);

struct PlannerSource {
    PlannerSettings settings;             ///< With the base filled in, but not the priority list.
    std::filesystem::path priority_path;  ///< Empty if there is none.
};

PlannerSource read_planner_section(Section& section, const Methods& methods);

/// What a key of these sections is called in results.
std::string result_name(const std::string& section, const std::string& key);

/// `Case::values`, given the priority file's name.
std::map<std::string, CaseValue> case_values(const Strategy& strategy, const std::string& priority,
                                             const Methods& methods);

}  // namespace gridmend

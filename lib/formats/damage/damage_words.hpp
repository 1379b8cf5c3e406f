#pragma once

#include <optional>
#include <string_view>

#include "formats/table.hpp"
#include "network/damage_state.hpp"

// What crews and assessors write. The `is_` functions judge a column by its values.
namespace gridmend {

/// "major", "Extensive damage", "DS3", 3, "repaired"; or "down", which gives no grade.
bool is_damage_word(std::string_view text);

/// Only words that grade damage and nothing else.
bool is_damage_grade(std::string_view text);

/// "unknown", "not inspected" or "?".
bool is_unknown_state(std::string_view text);

/// Nothing for a cell that is empty or gives no grade. Throws InputError for any other word.
std::optional<DamageState> read_damage_state(const Cell& cell);

/// Whether it is one of the names, numbers or codes of HAZUS.
bool is_standard_state(std::string_view text);

std::string_view name_of(DamageState state);

enum class Progress { waiting, under_way, done };

/// From the status of a work order. Nothing for an unknown word.
std::optional<Progress> progress_of(std::string_view text);

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "common/input_error.hpp"
#include "formats/input_files.hpp"
#include "hazard/scenario.hpp"
#include "network/network.hpp"

namespace gridmend {

/// One row of a damage file.
struct DamageRow {
    int component = 0;
    DamageState state = DamageState::undamaged;
    std::optional<double> days;  ///< Expected work, above 0. Only where there is damage.
    bool in_progress = false;    ///< A crew is there now. Only where there is damage.
    Location where;
};

/// The rows in the file's order, undamaged ones included. No component comes twice.
std::vector<DamageRow> read_damage(InputFiles& files, const std::filesystem::path& file,
                                   const Network& network);

/// The components in a table's `id` column, in the file's order. None comes twice.
std::vector<int> read_priority(InputFiles& files, const std::filesystem::path& file,
                               const Network& network);

}  // namespace gridmend

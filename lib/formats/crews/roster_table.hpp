#pragma once

#include "formats/crews/time_of_day.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"

namespace gridmend {

/// One crew of a roster.
struct RosterRow {
    std::string id;
    std::string at;  ///< The id of a place, or empty.
    std::optional<Position> position;
    std::string trade;  ///< In lower case.
    double from_day = 0;
    Duty duty;
    double pace = 1;
    Location where;
};

/// At least one crew, and no id twice. A row with a count stands for so many. Throws InputError.
std::vector<RosterRow> read_roster(InputFiles& files, const std::filesystem::path& file,
                                   Notes& notes);

/// The trades of "line+cable" or "Line, Cable". None for "any".
std::vector<std::string> trade_names(std::string_view trade);

}  // namespace gridmend

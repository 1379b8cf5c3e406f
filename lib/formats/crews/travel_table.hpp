#pragma once

#include "formats/crews/place_finder.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"
#include "network/ways.hpp"

namespace gridmend {

/// A table of trips: a row for each with its two ends and its time, or a square with the places
/// along both edges. A trip holds both ways unless both are given. A line that is not listed is
/// reached at an end that is. Throws InputError.
Ways read_travel(InputFiles& files, const std::filesystem::path& file, const PlaceFinder& finder,
                 Notes& notes);

}  // namespace gridmend

#pragma once

#include "formats/gis/shape.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"

namespace gridmend {

/// One unbroken line of a road map.
struct Road {
    enum class Direction { both, forward, backward };

    Stroke stroke;  ///< In degrees.
    bool closed = false;
    Direction direction = Direction::both;
    std::optional<double> speed_kmh;
};

/// The lines of a GIS file, less those that its OpenStreetMap tags show to be no road for a truck.
/// There is at least one. Throws InputError.
std::vector<Road> read_roads(InputFiles& files, const std::filesystem::path& file, Notes& notes);

}  // namespace gridmend

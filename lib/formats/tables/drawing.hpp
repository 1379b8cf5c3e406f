#pragma once

#include <vector>

#include "formats/gis/geos.hpp"
#include "formats/gis/shape.hpp"

namespace gridmend {

/// Points and strokes on a plane or on the globe, and what lies near a place. Distances are metres.
class Drawing {
  public:
    /// A place on a stroke, or one of the points.
    struct Hit {
        int point = -1;
        int stroke = -1;
        double along = 0;  ///< From the stroke's start.
        bool at_vertex = false;
        double distance = 0;
    };

    /// `unit_m` is the size of a unit of the coordinates, or 0 for degrees. `file` is named by
    /// errors.
    Drawing(std::vector<Position> points, std::vector<Stroke> strokes, double unit_m,
            const std::string& file);

    double length(int stroke) const { return along_[stroke].back(); }

    /// The points within `radius`, and the nearest place of each segment that is. A vertex within
    /// `touch` counts as its segment's nearest place. Throws InputError after too many in all.
    std::vector<Hit> near(Position place, double radius, double touch);

  private:
    struct Segment {
        int stroke = 0;
        int start = 0;  ///< Its first vertex.
    };

    std::vector<Box> boxes();
    Hit nearest_on(const Segment& segment, Position place, double touch) const;

    std::vector<Position> points_;
    std::vector<Stroke> strokes_;
    double unit_m_;
    std::string file_;
    std::vector<Segment> segments_;
    std::vector<std::vector<double>> along_;  ///< Per stroke and vertex.
    BoxIndex index_;                          ///< The points, then the segments.
    std::size_t visited_ = 0;
};

/// With `unit_m` as for a Drawing.
double metres_between(Position a, Position b, double unit_m);

}  // namespace gridmend

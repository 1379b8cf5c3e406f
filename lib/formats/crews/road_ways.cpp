#include "formats/crews/road_ways.hpp"

#include <algorithm>
#include <cmath>

#include "common/disjoint_sets.hpp"
#include "formats/tables/drawing.hpp"

namespace gridmend {

namespace {

constexpr double walking_kmh = 5;
constexpr double longest_walk_m = 5000;
constexpr double meeting_m = 2;

/// A road that is this much farther than the nearest still serves a place.
constexpr double detour_m = 100;

double days_for(double metres, double speed_kmh) { return metres / 1000 / speed_kmh / 24; }

std::vector<Stroke> strokes_of(const std::vector<Road>& roads) {
    std::vector<Stroke> strokes(roads.size());
    std::ranges::transform(roads, strokes.begin(), &Road::stroke);
    return strokes;
}

class RoadMap {
  public:
    RoadMap(const std::vector<Road>& roads, const std::string& file)
        : roads_(roads),
          drawing_({}, strokes_of(roads), 0, file),
          marks_(roads.size()),
          parts_(roads.size()),
          part_sizes_(roads.size()) {
        join_shared_vertices();
        for (int road = 0; road < roads.size(); ++road) {
            if (!roads[road].closed) part_sizes_[parts_.find(road)] += drawing_.length(road);
        }
    }

    /// A map has scraps that join nothing, so of the roads nearby it takes one in the largest part.
    Ways::Access access_to(Position position) {
        for (double radius = detour_m; radius < 2 * longest_walk_m; radius *= 2) {
            const std::vector<Drawing::Hit> within =
                drawing_.near(position, std::min(radius, longest_walk_m), 0);
            if (within.empty()) continue;
            const double nearest = std::ranges::min(within, {}, &Drawing::Hit::distance).distance;
            const Drawing::Hit hit = std::ranges::min(
                drawing_.near(position, nearest + detour_m, 0), {}, [&](const Drawing::Hit& one) {
                    return std::pair(-part_sizes_[parts_.find(one.stroke)], one.distance);
                });
            if (roads_[hit.stroke].closed) break;
            marks_[hit.stroke].emplace_back(hit.along, vertices_);
            return {vertices_++, days_for(hit.distance, walking_kmh)};
        }
        return {};
    }

    /// A crew goes the wrong way along a one-way road only if it must, and then at a walk.
    void add_ways(Ways& ways, double usual_kmh) {
        ways.vertices = vertices_;
        for (int road = 0; road < roads_.size(); ++road) {
            std::ranges::sort(marks_[road]);
            const auto add = [&](int from, int to, double metres, Road::Direction barred_by) {
                const bool barred = roads_[road].direction == barred_by;
                ways.ways.push_back(
                    {from, to,
                     days_for(metres,
                              barred ? walking_kmh : roads_[road].speed_kmh.value_or(usual_kmh)),
                     barred});
            };
            for (std::size_t i = 1; i < marks_[road].size(); ++i) {
                const auto [start, from] = marks_[road][i - 1];
                const auto [end, to] = marks_[road][i];
                add(from, to, end - start, Road::Direction::backward);
                add(to, from, end - start, Road::Direction::forward);
            }
        }
    }

  private:
    struct Corner {
        std::pair<std::int64_t, std::int64_t> cell;  ///< In steps of about a centimetre.
        int road = 0;
        int number = 0;
        double along = 0;
    };

    std::vector<Corner> corners() const {
        std::vector<Corner> all;
        for (int road = 0; road < roads_.size(); ++road) {
            const Stroke& stroke = roads_[road].stroke;
            double along = 0;
            for (int i = 0; i < stroke.size() && !roads_[road].closed; ++i) {
                if (i > 0) along += metres_between(stroke[i - 1], stroke[i], 0);
                all.push_back(
                    {{std::llround(stroke[i].lon * 1e7), std::llround(stroke[i].lat * 1e7)},
                     road,
                     i,
                     along});
            }
        }
        std::ranges::stable_sort(all, {}, &Corner::cell);
        return all;
    }

    void join_shared_vertices() {
        const std::vector<Corner> all = corners();
        for (auto first = all.begin(), last = first; first != all.end(); first = last) {
            last = std::find_if(first, all.end(),
                                [&](const Corner& other) { return other.cell != first->cell; });
            const Stroke& stroke = roads_[first->road].stroke;
            const bool is_loose_end =
                last - first == 1 && (first->number == 0 || first->number + 1 == stroke.size());
            if (last - first == 1 && !is_loose_end) continue;
            const auto mark = [&](int road, double along) {
                marks_[road].emplace_back(along, vertices_);
                parts_.join(road, first->road);
            };
            for (auto corner = first; corner != last; ++corner) mark(corner->road, corner->along);
            for (const Drawing::Hit& hit : is_loose_end
                                               ? drawing_.near(stroke[first->number], meeting_m, 0)
                                               : std::vector<Drawing::Hit>()) {
                if (hit.stroke != first->road && !roads_[hit.stroke].closed)
                    mark(hit.stroke, hit.along);
            }
            ++vertices_;
        }
    }

    const std::vector<Road>& roads_;
    Drawing drawing_;
    std::vector<std::vector<std::pair<double, int>>>
        marks_;                       ///< Per road: metres along it, and a vertex.
    DisjointSets parts_;              ///< Of roads.
    std::vector<double> part_sizes_;  ///< Metres of open road.
    int vertices_ = 0;
};

}  // namespace

Ways ways_along(const std::vector<Road>& roads, double speed_kmh, const Places& places,
                std::span<const int> stops, const std::string& file) {
    RoadMap map(roads, file);
    Ways ways{.access = std::vector<Ways::Access>(places.count())};
    for (const int place : stops) {
        const std::optional<Position> position = places.position(place);
        if (position && ways.access[place].vertex < 0)
            ways.access[place] = map.access_to(*position);
    }
    map.add_ways(ways, speed_kmh);
    return ways;
}

}  // namespace gridmend

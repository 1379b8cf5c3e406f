#pragma once

#include <map>
#include <optional>
#include <vector>

#include "common/disjoint_sets.hpp"
#include "formats/tables/drawing.hpp"

namespace gridmend {

/// Finds where the points and strokes of a drawing meet. A *site* is a point, or an end of a
/// stroke. Nearest first, and sites before the sides of strokes, a site joins
///
/// - a site or a vertex that it touches, to within the rounding of six decimals of a degree;
/// - anything within the tolerance, if it is an end that meets nothing else;
/// - anything within the tolerance that closed lines do not connect it to. Sources count as
///   connected.
///
/// So strokes that only cross, and circuits that run side by side, stay apart. No join bridges a
/// line that is itself about as short as the tolerance, as a switch often is.
class Junctions {
  public:
    struct Line {
        Stroke stroke;
        bool closed = true;
        bool continues = false;  ///< It is a further part of the line before it.
    };

    /// A gap between a site and what lies near it, whose `point` is a site.
    struct Gap {
        int site = 0;
        Drawing::Hit hit;
        bool cuts_off = false;  ///< Of a near miss: one side has no power.
    };

    struct Input {
        std::vector<Position> points;  ///< They are the first sites. Then each line has two.
        std::vector<Line> lines;
        std::vector<std::pair<int, int>> connected;  ///< Pairs of points.
        std::vector<int> sources;                    ///< Points.
        double unit_m = 0;                           ///< As for a Drawing.
        double tolerance_m = 0;
        std::string file;
    };

    explicit Junctions(Input input);

    int start_of(int line) const { return points_ + 2 * line; }
    int end_of(int line) const { return start_of(line) + 1; }
    Position position(int site) const { return positions_[site]; }

    /// The first site of those that are one node with `site`. That is a point, if any of them is.
    int node_of(int site) { return nodes_.find(site); }

    /// Whether it is the end of a line, and meets nothing.
    bool is_loose(int site) const { return site >= points_ && !met_[site]; }

    /// The sites along a line, its ends included, by their distance from its start.
    const std::multimap<double, int>& stops(int line) const { return stops_[line]; }

    /// Pairs of points that were joined across a gap. They remain two nodes.
    const std::vector<std::pair<int, int>>& contacts() const { return contacts_; }

    /// The joins across more than a touch.
    const std::vector<Gap>& closed_gaps() const { return closed_gaps_; }

    /// The nearest gap within `radius_m` between two parts, and of each loose end. Worst first.
    std::vector<Gap> near_misses(double radius_m);

  private:
    std::vector<int> join_coincident();
    Drawing draw() const;
    std::vector<Gap> gaps_near(int site, double radius_m);
    void consider(const Gap& gap);
    bool touches(const Drawing::Hit& hit) const;
    std::optional<int> site_at(const Drawing::Hit& hit) const;
    int part_at(const Drawing::Hit& hit);
    bool is_on(int site, const Drawing::Hit& hit, double reach_m);
    bool would_bridge(const Gap& gap);
    std::optional<Gap> nearest_miss(int site, double radius_m);

    Input input_;
    int points_;
    double touch_m_;
    std::vector<Position> positions_;  ///< Per site.
    std::vector<bool> met_;            ///< Per site.
    DisjointSets nodes_;               ///< Sites that are one node.
    DisjointSets places_;              ///< Those, and the contacts between them.
    DisjointSets parts_;               ///< Sites that closed lines connect.
    std::vector<int> distinct_;        ///< The first site at each position: the drawing's points.
    Drawing drawing_;
    std::vector<std::multimap<double, int>> stops_;  ///< Per line.
    std::vector<std::pair<int, int>> contacts_;
    std::vector<Gap> closed_gaps_;
};

}  // namespace gridmend

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "formats/tables/layers.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

double apart(Position a, Position b) { return std::hypot(a.lon - b.lon, a.lat - b.lat); }

/// Finds the node at a place, to within a tolerance, through a grid of cells of that size.
class NodeGrid {
  public:
    explicit NodeGrid(double tolerance) : tolerance_(tolerance) {}

    std::optional<int> find(Position place) const {
        std::optional<int> nearest;
        double least = tolerance_;
        const auto [x, y] = cell_of(place);
        for (const double east : {x - 1, x, x + 1}) {
            const auto end = cells_.upper_bound({east, y + 1});
            for (auto cell = cells_.lower_bound({east, y - 1}); cell != end; ++cell) {
                const auto& [position, node] = cell->second;
                if (apart(position, place) > least) continue;
                least = apart(position, place);
                nearest = node;
            }
        }
        return nearest;
    }

    /// Only for a place where `find` finds nothing, which keeps the cells nearly empty.
    void add(Position place, int node) { cells_.emplace(cell_of(place), std::pair(place, node)); }

  private:
    using GridCell = std::pair<double, double>;

    GridCell cell_of(Position place) const {
        return {std::floor(place.lon / tolerance_), std::floor(place.lat / tolerance_)};
    }

    double tolerance_;
    std::multimap<GridCell, std::pair<Position, int>> cells_;
};

void add_points(Draft& draft, NodeGrid& grid) {
    for (int node = 0; node < draft.nodes.size(); ++node) {
        const std::optional<Position>& position = draft.nodes[node].position;
        if (!position) continue;
        if (const std::optional<int> other = grid.find(*position)) {
            draft.links.push_back({{"contact." + draft.nodes[node].id, *other, node}, "contact"});
        } else {
            grid.add(*position, node);
        }
    }
}

void add_junctions(Draft& draft, NodeGrid& grid, const std::vector<Shape>& shapes) {
    std::size_t added = 0;
    IdIndex ids = draft.node_index();
    for (const Shape& shape : shapes) {
        for (const Position end : {shape.front(), shape.back()}) {
            if (grid.find(end)) continue;
            grid.add(end, static_cast<int>(draft.nodes.size()));
            DraftNode& junction = draft.nodes.emplace_back();
            junction.id = fmt::format("junction.{}", ++added);
            while (!ids.add(junction.id)) junction.id += '_';
            junction.position = end;
        }
    }
    draft.notes.push_back(
        fmt::format("with no \"from\" and \"to\", joined lines by their geometry, and added {}",
                    count_of(added, "junction")));
}

/// Adds a line, cut at each vertex where there is a node.
void add_line(Draft& draft, const NodeGrid& grid, const DraftLink& line, const Shape& shape) {
    std::vector<std::pair<int, double>> stops;  // A node, and how far along the line it is.
    double along = 0;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        if (i > 0) along += apart(shape[i - 1], shape[i]);
        const std::optional<int> node = grid.find(shape[i]);
        if (node && (stops.empty() || stops.back().first != *node))
            stops.emplace_back(*node, along);
    }
    if (stops.size() == 1) stops.push_back(stops.front());
    for (std::size_t i = 1; i < stops.size(); ++i) {
        DraftLink& piece = draft.links.emplace_back(line);
        piece.from = stops[i - 1].first;
        piece.to = stops[i].first;
        if (stops.size() == 2) return;
        piece.id = fmt::format("{}/{}", line.id, i);
        piece.closed |= i + 1 < stops.size();
        const double share = (stops[i].second - stops[i - 1].second) / along;
        if (piece.length_km) *piece.length_km *= share;
        if (piece.bare_length) *piece.bare_length *= share;
    }
}

}  // namespace

void join_by_geometry(Draft& draft, const std::vector<DraftLink>& lines,
                      const std::vector<Shape>& shapes) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (shapes[i].empty()) draft.fail("the line " + quote(lines[i].id) + " has no geometry");
    }
    // About a tenth of a metre, in degrees or in the metres of a projection.
    NodeGrid grid(within_degrees(shapes) ? 1.5e-6 : 0.15);
    add_points(draft, grid);
    add_junctions(draft, grid, shapes);
    for (std::size_t i = 0; i < lines.size(); ++i) add_line(draft, grid, lines[i], shapes[i]);
}

}  // namespace gridmend

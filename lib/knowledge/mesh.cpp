#include "knowledge/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace gridmend {

Lighting::Lighting(const Mesh& mesh) : mesh_(mesh), is_queued_(mesh.vertices.size()) {
    for (const Mesh::Vertex& vertex : mesh.vertices) {
        const int number = static_cast<int>(times_.size());
        const Sign& sign = vertex.sign;
        times_.push_back({vertex.repaired_at,
                          sign.is_dark() ? std::numeric_limits<double>::infinity() : sign.earliest,
                          sign.latest});
        if (vertex.repaired_at > 0) repaired_.push_back(number);
        if (sign.is_lit()) surely_lit_.push_back(number);
        if (sign.odds != 0 && !sign.is_lit() && !sign.is_dark()) hinted_.push_back(number);
    }
    std::ranges::stable_sort(repaired_, {}, [&](int vertex) { return times_[vertex].repaired_at; });

    // What is lit late has no neighbour that was lit while it worked.
    std::vector<int> open = surely_lit_;
    while (!open.empty()) {
        const int vertex = open.back();
        open.pop_back();
        const Times own = times_[vertex];
        if (own.repaired_at >= own.earliest || std::isfinite(mesh.vertices[vertex].risk)) continue;
        for (const int next : mesh.vertices[vertex].neighbours) {
            if (next == 0 || times_[next].earliest >= own.earliest) continue;
            times_[next].earliest = own.earliest;
            open.push_back(next);
        }
    }
}

/// As in `Reach`, all needs start as met, and what fails is struck out.
void Lighting::light(const std::vector<Worlds>& broken) {
    fails_ = broken;
    for (bool struck = true; std::exchange(struck, false);) {
        flood();
        for (const auto& [vertex, any_of] : mesh_.needs) {
            Worlds unmet = lit_[vertex];
            for (const int other : any_of) unmet &= ~lit_[other];
            fails_[vertex] |= unmet;
            struck |= unmet != 0;
        }
    }
    for (const int vertex : surely_lit_) too_dark_ |= ~lit_[vertex];
}

void Lighting::flood() {
    lit_.assign(fails_.size(), 0);
    early_.assign(fails_.size(), 0);
    too_lit_ = too_dark_ = 0;
    feed(0, all_worlds, 0);
    spread(0);
    for (const int vertex : repaired_) {
        const double day = times_[vertex].repaired_at;
        for (const int next : mesh_.vertices[vertex].neighbours) feed(vertex, lit_[next], day);
        spread(day);
    }
}

inline void Lighting::feed(int vertex, Worlds worlds, double day) {
    worlds &= ~(fails_[vertex] | lit_[vertex]);
    if (worlds == 0) return;
    const Times& own = times_[vertex];
    if (own.repaired_at > day) return;
    lit_[vertex] |= worlds;
    if (day < own.earliest) too_lit_ |= early_[vertex] |= worlds;
    if (day > own.latest) too_dark_ |= worlds;
    if (std::exchange(is_queued_[vertex], 1) == 0) queue_.push_back(vertex);
}

void Lighting::spread(double day) {
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile.
    for (std::size_t next = 0; next < queue_.size(); ++next) {
        const int vertex = queue_[next];
        is_queued_[vertex] = 0;
        for (const int other : mesh_.vertices[vertex].neighbours) feed(other, lit_[vertex], day);
    }
    queue_.clear();
}

}  // namespace gridmend

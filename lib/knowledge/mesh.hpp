#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "knowledge/clues.hpp"

namespace gridmend {

/// One bit for each of 64 worlds.
using Worlds = std::uint64_t;
inline constexpr int worlds_at_once = 64;
inline constexpr Worlds all_worlds = ~Worlds{0};

template <class Visit>
void for_each_world(Worlds worlds, Visit visit) {
    for (; worlds != 0; worlds &= worlds - 1) visit(std::countr_zero(worlds));
}

/// A part of a network that hangs together by loops or needs, so that no pass along a tree can
/// solve it. Its vertex 0 is the supply.
struct Mesh {
    struct Vertex {
        int in_graph = 0;
        double risk = -std::numeric_limits<double>::infinity();  ///< As in `Clues`.
        double repaired_at = 0;
        Sign sign;  ///< With those of the trees that hang from it.
        std::vector<int> neighbours;
    };

    std::vector<Vertex> vertices;
    std::vector<DamageGraph::Need> needs;
    std::vector<int> doubtful;  ///< The vertices that may or may not be broken.
};

/// Who is lit in 64 worlds at once. It belongs to one thread.
class Lighting {
  public:
    /// `mesh` must outlive it.
    explicit Lighting(const Mesh& mesh);

    /// `broken` is per vertex.
    void light(const std::vector<Worlds>& broken);

    const std::vector<Worlds>& lit() const { return lit_; }

    /// Those in which the vertex is lit before its sign allows.
    Worlds early(int vertex) const { return early_[vertex]; }

    // The worlds that some sure sign rules out.
    Worlds too_lit() const { return too_lit_; }
    Worlds too_dark() const { return too_dark_; }
    Worlds ruled_out() const { return too_lit_ | too_dark_; }

    /// The vertices with a sign that is not sure.
    const std::vector<int>& hinted() const { return hinted_; }

  private:
    /// What the inner loop reads of a vertex.
    struct Times {
        double repaired_at, earliest, latest;
    };

    void flood();
    void feed(int vertex, Worlds worlds, double day);
    void spread(double day);

    const Mesh& mesh_;
    std::vector<Times> times_;
    std::vector<int> repaired_;  ///< By day.
    std::vector<int> surely_lit_;
    std::vector<int> hinted_;
    std::vector<Worlds> fails_, lit_, early_;
    std::vector<char> is_queued_;
    std::vector<int> queue_;
    Worlds too_lit_ = 0, too_dark_ = 0;
};

}  // namespace gridmend

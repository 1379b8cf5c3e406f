#include "knowledge/deduction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "service/dominators.hpp"
#include "service/needs.hpp"

namespace gridmend {
namespace {

class Deduction {
  public:
    Deduction(const DamageGraph& graph, Clues& clues)
        : graph_(graph), clues_(clues), needs_(graph.needs()) {}

    std::vector<DamageGraph::Need> run() {
        if (!needs_.empty()) {
            for (Sign& sign : clues_.signs) sign = {sign.odds};
            std::ranges::fill(clues_.repaired_at, 0);
        }
        conclude(graph_.supply(), Sign::sure);
        do {
            is_needy_.assign(graph_.vertices(), 0);
            for (const DamageGraph::Need& need : needs_) is_needy_[need.vertex] = 1;
            spread_darkness();
            follow_only_paths();
            spread_light();
        } while (settle_needs());
        return std::move(needs_);
    }

  private:
    const Sign& sign(int vertex) const { return clues_.signs[vertex]; }
    bool works(int vertex) const { return clues_.chances[vertex] == 0 && is_needy_[vertex] == 0; }

    /// Returns whether that is news. What is sure stays as it is.
    bool conclude(int vertex, double odds) {
        if (sign(vertex).is_lit() || sign(vertex).is_dark()) return false;
        clues_.signs[vertex].odds = odds;
        return true;
    }

    /// Shows `visit` each neighbour of each vertex that passes the `test`. It returns whether that
    /// neighbour must be tested again.
    template <class Test, class Visit>
    void spread(Test test, Visit visit) const {
        std::vector<int> open(graph_.vertices());
        std::iota(open.begin(), open.end(), 0);
        while (!open.empty()) {
            const int vertex = open.back();
            open.pop_back();
            if (!test(vertex)) continue;
            for (const int next : graph_.neighbours(vertex)) {
                if (visit(next)) open.push_back(next);
            }
        }
    }

    void spread_darkness() {
        spread([&](int vertex) { return works(vertex) && sign(vertex).is_dark(); },
               [&](int next) { return conclude(next, -Sign::sure); });
    }

    void follow_only_paths() {
        std::vector<char> closed(graph_.vertices());
        for (int vertex = 0; vertex < closed.size(); ++vertex)
            closed[vertex] = sign(vertex).is_dark() || clues_.chances[vertex] == 1 ? 1 : 0;
        const Forest tree = dominators(graph_, closed);
        for (int vertex = 0; vertex < closed.size(); ++vertex) {
            if (tree.parent[vertex] < 0) conclude(vertex, -Sign::sure);
        }
        std::for_each(tree.top_down.rbegin(), tree.top_down.rend() - 1, [&](int vertex) {
            if (!sign(vertex).is_lit()) return;
            conclude(tree.parent[vertex], Sign::sure);
            clues_.chances[vertex] = 0;
        });
    }

    void spread_light() {
        spread([&](int vertex) { return sign(vertex).is_lit(); },
               [&](int next) {
                   if (sign(next).is_dark() && is_needy_[next] == 0 && clues_.chances[next] > 0)
                       clues_.chances[next] = 1;
                   return works(next) && conclude(next, Sign::sure);
               });
    }

    /// Returns whether any need is settled.
    bool settle_needs() {
        std::vector<char> is_out(graph_.vertices());
        for (DamageGraph::Need& need : needs_) {
            std::erase_if(need.any_of, [&](int other) { return sign(other).is_dark(); });
            if (need.any_of.size() == 1 && sign(need.vertex).is_lit())
                conclude(need.any_of.front(), Sign::sure);
            if (!need.any_of.empty()) continue;
            conclude(need.vertex, -Sign::sure);
            is_out[need.vertex] = 1;
        }
        bool has_news = std::erase_if(needs_, [&](const DamageGraph::Need& need) {
                            return std::ranges::any_of(
                                need.any_of, [&](int other) { return sign(other).is_lit(); });
                        }) > 0;
        const auto out = static_cast<int>(std::ranges::count(is_out, 1));
        has_news |= std::exchange(out_, out) != out;
        return has_news;
    }

    const DamageGraph& graph_;
    Clues& clues_;
    std::vector<DamageGraph::Need> needs_;
    std::vector<char> is_needy_;  ///< Per vertex.
    int out_ = 0;                 ///< Vertices with a need that nothing can meet.
};

}  // namespace

Deductions deduce(const DamageGraph& graph, Clues& clues) {
    // In a circle each dark place would be taken to explain the next, so there they prove nothing.
    std::vector<int> unexplained;
    const bool has_circle = may_have_a_circle(graph);
    for (int vertex = 0; has_circle && vertex < graph.vertices(); ++vertex) {
        if (!clues.signs[vertex].is_dark()) continue;
        unexplained.push_back(vertex);
        clues.signs[vertex] = {};
    }
    Deductions result{Deduction(graph, clues).run()};
    for (const Sign& sign : clues.signs) result.is_out.push_back(sign.is_dark() ? 1 : 0);
    for (const int vertex : unexplained) {
        if (!clues.signs[vertex].is_lit()) clues.signs[vertex] = {-Sign::sure};
    }
    return result;
}

}  // namespace gridmend

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "knowledge/reports.hpp"
#include "service/needs.hpp"

namespace gridmend {
namespace {

/// Finds the most that can be lit, if all that is reported dark or damaged is so.
class ConflictSearch {
  public:
    ConflictSearch(const Network& network, const DamageGraph& graph, const Scenario& suspects,
                   const Prior& prior)
        : network_(network),
          graph_(graph),
          suspects_(suspects),
          is_out_(graph.vertices()),
          reported_by_(graph.vertices()) {
        for (int job = 0; job < graph.jobs(); ++job)
            is_out_[job] = prior.components[graph.component(job)].chance == 1 ? 1 : 0;
        is_broken_ = is_out_;
    }

    /// Darkness reaches back as far as nothing can be damaged.
    void add_dark(const OutageRow& row) {
        const int first = vertex_of(row);
        for (std::vector<int> open = {first}; !open.empty();) {
            const int vertex = open.back();
            open.pop_back();
            if (vertex < 0 || vertex == graph_.supply()) return unexplained_.push_back(&row);
            if (std::exchange(is_out_[vertex], 1) != 0) continue;
            reported_by_[vertex] = &row;
            if (graph_.is_job(vertex) || !needs_of(graph_, vertex).empty()) continue;
            open.insert(open.end(), graph_.neighbours(vertex).begin(),
                        graph_.neighbours(vertex).end());
        }
    }

    std::vector<Conflict> conflicts(const std::vector<const OutageRow*>& lit_rows) const {
        std::vector<Conflict> all;
        if (!unexplained_.empty()) {
            all.push_back({unexplained_.front()->where,
                           fmt::format("{} dark, but nothing on the way from the supply may be "
                                       "damaged",
                                       subject(unexplained_, "is", "are"))});
        }
        Reach reach(graph_);
        const std::vector<char>& served = reach.served(is_out_);
        const std::vector<int> blockers = first_blockers(served);
        std::map<int, std::vector<const OutageRow*>> by_blocker;
        for (const OutageRow* row : lit_rows) {
            if (const int vertex = vertex_of(*row); vertex >= 0 && served[vertex] == 0)
                by_blocker[blockers[vertex]].push_back(row);
        }
        for (const auto& [blocker, rows] : by_blocker) all.push_back(conflict(blocker, rows));
        return all;
    }

  private:
    int vertex_of(const OutageRow& row) const { return graph_.vertices_of_nodes()[row.node]; }
    const std::string& id_of(const OutageRow& row) const { return network_.nodes()[row.node].id; }

    /// Per vertex, what keeps power from it along a shortest path: known damage, or else the first
    /// vertex that is not served.
    std::vector<int> first_blockers(const std::vector<char>& served) const {
        std::vector<int> blockers(graph_.vertices(), -1), order;
        std::vector<char> seen = served;
        for (int vertex = 0; vertex < served.size(); ++vertex) {
            if (served[vertex] != 0) order.push_back(vertex);
        }
        // NOLINTNEXTLINE(modernize-loop-convert): the order grows meanwhile.
        for (std::size_t next = 0; next < order.size(); ++next) {
            const int from = order[next];
            for (const int vertex : graph_.neighbours(from)) {
                if (std::exchange(seen[vertex], 1) != 0) continue;
                const bool is_first = served[from] != 0;
                const bool overrules =
                    !is_first && is_broken_[blockers[from]] == 0 && is_broken_[vertex] != 0;
                blockers[vertex] = is_first || overrules ? vertex : blockers[from];
                order.push_back(vertex);
            }
        }
        return blockers;
    }

    /// `"a" (line 3), "b" (line 9) and 4 more are`
    std::string subject(const std::vector<const OutageRow*>& rows, const char* one,
                        const char* several) const {
        constexpr std::size_t most = 5;
        std::vector<std::string> names;
        for (const OutageRow* row : std::span(rows).first(std::min(most, rows.size()))) {
            names.push_back(quote(id_of(*row)) + (row->where.line == 0 ? " (not listed)"
                                                  : rows.size() > 1
                                                      ? fmt::format(" (line {})", row->where.line)
                                                      : ""));
        }
        return fmt::format(
            "{}{} {}", fmt::join(names, ", "),
            rows.size() > most ? fmt::format(" and {} more", rows.size() - most) : "",
            rows.size() > 1 ? several : one);
    }

    Conflict conflict(int blocker, const std::vector<const OutageRow*>& rows) const {
        std::string reason = "something that is needed on the way is dark";
        if (blocker >= 0 && is_broken_[blocker] != 0) {
            const int component = graph_.component(blocker);
            const Location& where = suspects_.terms_of(component).where;
            reason = fmt::format("{} on the way from the supply is damaged{}",
                                 quote(network_.component_id(component)),
                                 where.file.empty() ? "" : " (" + to_string(where) + ")");
        } else if (const OutageRow* const dark = blocker >= 0 ? reported_by_[blocker] : nullptr) {
            reason = fmt::format("then {} cannot be dark ({})", quote(id_of(*dark)),
                                 to_string(dark->where));
        }
        return {rows.front()->where,
                fmt::format("{} power, but {}", subject(rows, "has", "have"), reason)};
    }

    const Network& network_;
    const DamageGraph& graph_;
    const Scenario& suspects_;
    std::vector<char> is_out_;     ///< Per vertex.
    std::vector<char> is_broken_;  ///< Per vertex.
    std::vector<const OutageRow*> reported_by_;
    std::vector<const OutageRow*> unexplained_;
};

}  // namespace

std::vector<Conflict> find_conflicts(const Network& network, const DamageGraph& graph,
                                     const Scenario& suspects, const Prior& prior,
                                     const Reports& reports) {
    ConflictSearch search(network, graph, suspects, prior);
    std::vector<const OutageRow*> lit_rows;
    for (const OutageRow& row : reports.meters)
        row.dark ? search.add_dark(row) : lit_rows.push_back(&row);
    for (const OutageRow& row : reports.calls) {
        if (row.dark) search.add_dark(row);
    }
    return search.conflicts(lit_rows);
}

}  // namespace gridmend

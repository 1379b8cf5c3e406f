#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "formats/draft/steps.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// Walks outwards from the nodes that `is_start` picks, filling in positions on the way.
template <class Predicate>
void spread(Draft& draft, Predicate is_start, bool over_open_links) {
    std::vector<std::vector<int>> neighbours(draft.nodes.size());
    for (const Link& link : draft.links) {
        if (!link.closed && !over_open_links) continue;
        neighbours[link.from].push_back(link.to);
        neighbours[link.to].push_back(link.from);
    }
    std::vector<int> queue;
    std::vector<bool> reached(draft.nodes.size());
    for (int node = 0; node < draft.nodes.size(); ++node) {
        reached[node] = is_start(draft.nodes[node]);
        if (reached[node]) queue.push_back(node);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const int node = queue[next];
        for (const int neighbour : neighbours[node]) {
            if (reached[neighbour]) continue;
            reached[neighbour] = true;
            queue.push_back(neighbour);
            std::optional<Position>& position = draft.nodes[neighbour].position;
            if (!position) position = draft.nodes[node].position;
        }
    }
}

}  // namespace

void inherit_positions(Draft& draft) {
    const auto placed = [](const Node& node) { return node.position.has_value(); };
    const std::size_t known = std::count_if(draft.nodes.begin(), draft.nodes.end(), placed);
    if (known == 0 || known == draft.nodes.size()) return;
    const auto first_known = std::find_if(draft.nodes.begin(), draft.nodes.end(), placed)->position;

    spread(draft, std::mem_fn(&Node::source), false);
    spread(draft, placed, true);  // Nodes with nothing placed upstream take the nearest.
    for (Node& node : draft.nodes) {
        if (!node.position) node.position = first_known;  // An island with no position at all.
    }
    draft.notes.push_back(fmt::format("gave {} without coordinates those of a node upstream",
                                      count_of(draft.nodes.size() - known, "node")));
}

}  // namespace gridmend

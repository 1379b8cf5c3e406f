#include "service/dominators.hpp"

#include <algorithm>

namespace gridmend {

Forest dominators(const DamageGraph& graph, std::span<const char> closed) {
    const int size = graph.vertices();
    Forest tree{std::vector<int>(size, -1), std::vector<double>(size), {graph.supply()}};
    std::vector<int> entered(size, -1), low(size), tried(size);
    entered[graph.supply()] = 0;
    for (int vertex = graph.supply(); vertex >= 0;) {
        const int above = tree.parent[vertex];
        if (tried[vertex] == graph.neighbours(vertex).size()) {
            if (above >= 0) low[above] = std::min(low[above], low[vertex]);
            vertex = above;
        } else if (const int next = graph.neighbours(vertex)[tried[vertex]++]; entered[next] >= 0) {
            low[vertex] = std::min(low[vertex], entered[next]);
        } else if (closed.empty() || closed[next] == 0) {
            entered[next] = low[next] = static_cast<int>(tree.top_down.size());
            tree.top_down.push_back(next);
            tree.parent[next] = vertex;
            vertex = next;
        }
    }
    for (const int vertex : tree.top_down) {
        tree.demand[vertex] = graph.demand(vertex);
        int& above = tree.parent[vertex];
        if (above >= 0 && low[vertex] < entered[above]) above = tree.parent[above];
    }
    return tree;
}

}  // namespace gridmend

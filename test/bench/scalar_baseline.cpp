#include "scalar_baseline.hpp"

#include <algorithm>
#include <cmath>

namespace gridmend::bench {

ScalarBaseline::ScalarBaseline(const DamageGraph& graph, int crews)
    : forest_(cheapest_forest(graph, graph.mean_days())),
      mean_days_(graph.mean_days().begin(), graph.mean_days().end()),
      demand_(forest_.demand.begin(), forest_.demand.end()),
      free_at_(crews),
      done_(graph.jobs()) {}

float ScalarBaseline::roll_out(const Order& order) {
    std::ranges::fill(free_at_, 0);
    for (const int job : order) {
        const float uniform = static_cast<float>(stream_.bits() >> 1 | 1) * 0x1p-31F;
        std::ranges::pop_heap(free_at_, std::greater());
        done_[job] = free_at_.back() -= mean_days_[job] * std::log(uniform);
        std::ranges::push_heap(free_at_, std::greater());
    }
    float outage = 0;
    for (const int job : forest_.top_down) {
        const int parent = forest_.parent[job];
        if (parent >= 0) done_[job] = std::max(done_[job], done_[parent]);
        outage += demand_[job] * done_[job];
    }
    return outage;
}

}  // namespace gridmend::bench

#pragma once

#include <vector>

#include "common/random.hpp"
#include "service/connectivity.hpp"

namespace gridmend::bench {

/// What every speed ratio is measured against: one rollout of `outage` on a tree at a time, with
/// the kernel's generator, the C library's logarithm and a binary heap of crews.
class ScalarBaseline {
  public:
    ScalarBaseline(const DamageGraph& graph, int crews);

    float roll_out(const Order& order);

  private:
    Forest forest_;
    std::vector<float> mean_days_, demand_, free_at_, done_;
    RandomStream stream_{{}, 0};
};

}  // namespace gridmend::bench

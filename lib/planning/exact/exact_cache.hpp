#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "planning/exact/exact_policy.hpp"

namespace gridmend {

/// The exact policies of one network that were used last, so that scenarios with equal damage share
/// one. Threads may share a cache; those that want the same policy wait for one to solve it.
class ExactCache {
  public:
    std::shared_ptr<const ExactPolicy> policy(DamageGraph graph, const Objective& objective,
                                              int crews, bool preempt);

  private:
    struct Entry {
        std::vector<double> key;
        double bytes = 0;
        std::once_flag solving;
        std::optional<ExactPolicy> policy;
    };

    std::shared_ptr<Entry> entry(const std::vector<double>& key, double bytes);

    std::mutex mutex_;
    std::list<std::shared_ptr<Entry>> recent_;
};

/// The memory of a policy for this damage.
double exact_bytes(int jobs, int crews, bool preempt);

}  // namespace gridmend

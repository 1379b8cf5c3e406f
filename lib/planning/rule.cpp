#include "planning/rule.hpp"

#include <stdexcept>
#include <utility>

namespace gridmend {

namespace {

bool has_every_job_once(const Order& order, int jobs) {
    std::vector<char> seen(jobs);
    for (const int job : order) {
        if (job < 0 || job >= jobs || std::exchange(seen[job], 1) != 0) return false;
    }
    return order.size() == jobs;
}

}  // namespace

Order Rule::operator()(const Situation& situation) const {
    Order jobs = order(situation);
    if (!has_every_job_once(jobs, situation.graph.jobs())) {
        throw std::logic_error("the rule \"" + name + "\" must give every job exactly once");
    }
    return situation.feasible(std::move(jobs));
}

}  // namespace gridmend

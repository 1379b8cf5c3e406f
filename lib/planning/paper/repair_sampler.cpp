#include "planning/paper/repair_sampler.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace gridmend {

RepairSampler::RepairSampler(const Situation& now, const PlanningContext& context)
    : now_(now),
      context_(context),
      shared_(context.settings.futures == Futures::shared),
      locked_(now.preempt ? std::vector<int>{} : now.in_hand),
      options_(put_first(locked_, identity_order(now.graph.jobs()))) {
    options_.erase(options_.begin(), options_.begin() + std::ssize(locked_));
}

double RepairSampler::metric(double cost) const {
    if (now_.objective.kind == Objective::Kind::threshold) return context_.accrued.day + cost;
    const double scaled = cost * now_.graph.total_demand();
    return now_.objective.kind == Objective::Kind::outage ? context_.accrued.outage + scaled
                                                          : -scaled;
}

Order RepairSampler::order(std::span<const int> picks) const {
    std::vector<int> jobs = locked_;
    for (const int pick : picks) jobs.push_back(options_[pick]);
    return put_first(jobs, context_.base);
}

std::vector<int> RepairSampler::options_in_base_order() const {
    std::vector<int> option_of(now_.graph.jobs(), -1), ordered;
    for (int i = 0; i < options(); ++i) option_of[options_[i]] = i;
    for (const int job : context_.base) {
        if (option_of[job] >= 0) ordered.push_back(option_of[job]);
    }
    return ordered;
}

void RepairSampler::set_base(std::uint64_t future, Order& base) const {
    std::ranges::copy(context_.base, base.begin());
    if (!context_.base_drawn) return;
    RandomStream stream(now_.streams.with(Purpose::future_order), future);
    for (auto last = static_cast<std::uint32_t>(base.size() - 1); last > 0; --last) {
        std::swap(base[last], base[stream.below(last + 1)]);
    }
}

}  // namespace gridmend

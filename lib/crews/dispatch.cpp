#include "crews/dispatch.hpp"

namespace gridmend {

Dispatcher::Dispatcher(const Field& field)
    : field_(field),
      taken_(field.jobs.size()),
      looked_(field.crews.size()),
      routes_(field.crews.size()),
      done_(field.jobs.size()) {}

void Dispatcher::start(std::span<const double> work, std::span<const int> kept) {
    std::ranges::fill(taken_, 0);
    left_ = static_cast<int>(taken_.size());
    queue_.clear();
    for (int crew = 0; crew < field_.crews.size(); ++crew) {
        const Field::Crew& own = field_.crews[crew];
        routes_[crew].clear();
        Free& free = queue_.emplace_back(
            Free{own.hours.day_beginning(own.clock), crew, field_.start_of(crew), own.clock});
        if (own.job >= 0 && (kept.empty() || std::ranges::find(kept, own.job) != kept.end()))
            give(free, own.job, work[own.job]);
    }
    std::make_heap(queue_.begin(), queue_.end());
}

void Dispatcher::give(Free& free, int job, double work) {
    const Field::Crew& own = field_.crews[free.crew];
    free.clock = field_.clock_to_begin(free.crew, free.site, free.clock, job) + work * own.slowness;
    free.site = job;
    free.day = own.hours.day_beginning(free.clock);
    done_[job] = std::max(0.0, own.hours.day_ending(free.clock));
    routes_[free.crew].push_back(job);
    taken_[job] = 1;
    --left_;
}

void Dispatcher::follow(std::span<const int> order, std::span<const double> work) {
    start(work,
          order.first(field_.preempt ? std::min<std::size_t>(field_.present, order.size()) : 0));
    std::ranges::fill(looked_, 0);
    int first_left = 0;
    hand_out(work, [&](int crew, int /*site*/, double /*clock*/) {
        while (is_taken(order[first_left])) ++first_left;
        int& next = looked_[crew] = std::max(looked_[crew], first_left);
        while (next < order.size() && (is_taken(order[next]) || !field_.may_do(crew, order[next])))
            ++next;
        return next < order.size() ? order[next] : -1;
    });
}

Routes dispatch(const Field& field, std::span<const int> order, std::span<const double> work) {
    Dispatcher dispatcher(field);
    dispatcher.follow(order, work);
    return dispatcher.routes();
}

}  // namespace gridmend

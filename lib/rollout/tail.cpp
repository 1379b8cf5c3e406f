// Beyond the horizon the crews are taken as one stream of work. When a job starts, all work that
// was handed out before is either done or in the hands of the other crews. With the expected work
// in hand for the real one, that gives its day with no queue to sort. For one crew it is exact.

#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/tail.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

void tail_after(const RolloutModel& model, std::span<const Row> queue, TailClock& tail) {
    const auto crews = static_cast<float>(model.crews);
    tail.horizon = queue.front();
    for (const Part part : parts) {
        Floats sum = hn::Set(floats, (1 - crews) * model.work_in_hand);
        for (const Row& free : queue.first(model.crews)) sum = hn::Add(sum, part.load(free));
        part.store(hn::Mul(sum, hn::Set(floats, 1 / crews)), tail.next_start);
    }
}

void share_evenly(std::span<const int> jobs, int crews, TailClock& tail, const Row* work,
                  Row* done) {
    const Floats share = hn::Set(floats, 1 / static_cast<float>(crews));
    const WholeDays horizon(tail.horizon);
    WholeFloats next_start(tail.next_start);
    for (const int job : jobs) {
        for (const Part part : parts) {
            const Floats days = part.load(work[job]);
            const Days start = hn::Max(horizon[part], as_days(next_start[part]));
            part.store(hn::Add(real(start), days), done[job]);
            next_start.add(part, hn::Mul(days, share));
        }
    }
    for (const Part part : parts) part.store(next_start[part], tail.next_start);
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(tail_after);
HWY_EXPORT(share_evenly);

void start_tail(const RolloutModel& model, std::span<const Row> queue, TailClock& tail) {
    HWY_DYNAMIC_DISPATCH(tail_after)(model, queue, tail);
}

void estimate_tail(std::span<const int> jobs, int crews, TailClock& tail, const Row* work,
                   Row* done) {
    HWY_DYNAMIC_DISPATCH(share_evenly)(jobs, crews, tail, work, done);
}

}  // namespace gridmend::stages
#endif

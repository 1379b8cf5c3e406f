#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/follow_routes.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

/// Hours::day_ending. Its slack is for single precision.
HWY_INLINE Floats day_ending(const RouteProgram::Route& route, Floats clock) {
    Floats day = hn::Add(clock, hn::Set(floats, route.from));
    if (route.length < 1) {
        if (route.ahead != 0) {
            const auto is_after =
                hn::Gt(clock, hn::Set(floats, route.reading_at_change * (1 + 1e-6F)));
            clock = hn::Add(clock, hn::IfThenElseZero(is_after, hn::Set(floats, route.skipped)));
            day = hn::Add(
                day, hn::IfThenElseZero(is_after, hn::Set(floats, route.skipped - route.ahead)));
        }
        const Floats spells = hn::Mul(clock, hn::Set(floats, (1 - 1e-6F) / route.length));
        const Floats nights = hn::ConvertTo(floats, hn::ConvertTo(ints, spells));
        day = hn::Add(day, hn::Mul(nights, hn::Set(floats, 1 - route.length)));
    }
    return real(hn::Max(as_days(day), hn::Zero(ints)));
}

void follow(const RouteProgram& program, const Row* work, Row* done) {
    for (const Part part : parts) {
        const RouteProgram::Stop* stop = program.stops.data();
        for (const RouteProgram::Route route : program.routes) {
            Floats clock = hn::Set(floats, route.clock);
            for (const auto* const end = program.stops.data() + route.end; stop != end; ++stop) {
                const auto [job, trip, ready] = *stop;
                const Floats days = hn::Mul(part.load(work[job]), hn::Set(floats, route.slowness));
                const Floats unhindered = hn::Add(clock, hn::Add(days, hn::Set(floats, trip)));
                clock = real(
                    hn::Max(as_days(unhindered), as_days(hn::Add(days, hn::Set(floats, ready)))));
                part.store(day_ending(route, clock), done[job]);
            }
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(follow);

void follow_routes(const RouteProgram& routes, const Row* work, Row* done) {
    HWY_DYNAMIC_DISPATCH(follow)(routes, work, done);
}

}  // namespace gridmend::stages
#endif

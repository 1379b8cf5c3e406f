// Discount and horizon are a warp of the clock: `clock[k]` is the time that counts up to completion
// k. Every score is then a sum of clock readings, taken when loads get power.

#include <algorithm>
#include <bit>

#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/score.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

constexpr int group = RolloutModel::loads_at_once;

struct Before {
    Days limit;

    HWY_INLINE auto operator()(Days day) const { return hn::Lt(day, limit); }
};

/// Whether too much demand is still dark after a day.
struct ShortOfThreshold {
    const RolloutModel& model;
    Part part;
    const Row* slots;

    HWY_INLINE auto operator()(Days day) const {
        Ints dark = hn::Zero(ints);
        for (auto load = model.loads.begin(); load != model.loads.end(); load += group) {
            Ints some = hn::Zero(ints);
            for (int i = 0; i < group; ++i) {
                const auto waits = hn::Gt(part.days(slots[load[i].slot]), day);
                some = hn::Add(some, hn::IfThenElseZero(waits, hn::Set(ints, load[i].units)));
            }
            dark = hn::Add(dark, some);
        }
        return hn::Gt(dark, hn::Set(ints, model.dark_units_allowed));
    }
};

/// One part of a batch whose repair days are known.
struct Scorer {
    const RolloutModel& model;
    Part part;
    Row* slots;
    const Row* events;
    const Row* clock;

    HWY_INLINE void restore_power() const {
        Row* result = slots + model.service.first_result();
        for (const auto& [either, all] : model.service.steps()) {
            const Days last = hn::Max(hn::Max(part.days(slots[all[0]]), part.days(slots[all[1]])),
                                      hn::Max(part.days(slots[all[2]]), part.days(slots[all[3]])));
            part.store(hn::Min(part.days(slots[either]), last), *result++);
        }
    }

    /// The clock's reading at one day, which needs no other reading. Summed by parts, it is each
    /// event, or the day if that is sooner, times the discount that is lost after the event.
    HWY_INLINE Floats warped(Days day) const {
        if (model.discounts.empty()) return real(day);
        Floats sums[group];
        for (Floats& sum : sums) sum = hn::Zero(floats);
        const float* lost = model.discounts_lost.data();
        for (int first = 1; first <= model.horizon; first += group) {
            for (int i = 0; i < group; ++i) {
                const Days until =
                    hn::Min(part.days(events[std::min(first + i, model.horizon)]), day);
                sums[i] = hn::Add(sums[i], hn::Mul(real(until), hn::Set(floats, *lost++)));
            }
        }
        return hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
    }

    HWY_INLINE void warp(Row* readings) {
        Floats sum = hn::Zero(floats);
        part.store(sum, readings[0]);
        const Row* event = events;
        Row* next = readings;
        for (const float discount : model.discounts) {
            const Floats days = hn::Sub(part.load(event[1]), part.load(event[0]));
            sum = hn::Add(sum, hn::Mul(days, hn::Set(floats, discount)));
            part.store(sum, *++next);
            ++event;
        }
        clock = readings;
    }

    HWY_INLINE Ints within_horizon(Ints k) const {
        return hn::Min(k, hn::Set(ints, model.horizon));
    }
    HWY_INLINE Days event(Ints k) const { return as_days(part.pick(events, within_horizon(k))); }
    HWY_INLINE Floats reading(Ints k) const { return part.pick(clock, within_horizon(k)); }

    /// Bisects for the first event at which `too_early(its day)` is false, or one past the horizon.
    template <class TooEarly>
    HWY_INLINE Ints first_event(TooEarly too_early) const {
        Ints count = hn::Zero(ints);
        for (int step = std::bit_floor<unsigned>(model.horizon + 1); step > 0; step /= 2) {
            const auto early = too_early(event(hn::Add(count, hn::Set(ints, step - 1))));
            count = hn::Add(count, hn::IfThenElseZero(early, hn::Set(ints, step)));
        }
        return count;
    }

    /// Turns each day into the clock's reading `lag` events before it. Over a short horizon, a scan
    /// of whole rows from the end beats a bisection, whose lanes read different rows.
    HWY_INLINE void read_clock(Days (&days)[group], int lag) const {
        if (model.horizon > 600) {
            for (Days& day : days) {
                const Ints k = first_event(Before{day});
                day = as_days(reading(hn::Max(hn::Sub(k, hn::Set(ints, lag)), hn::Zero(ints))));
            }
            return;
        }
        Days readings[group], earliest = days[0];
        for (int i = 0; i < group; ++i) {
            readings[i] = part.days(clock[model.horizon]);
            earliest = hn::Min(earliest, days[i]);
        }
        for (int k = model.horizon;
             k >= lag && !hn::AllTrue(ints, hn::Lt(part.days(events[k]), earliest));) {
            for (const int end = std::max(k - 16, lag - 1); k > end; --k) {
                const Days day = part.days(events[k]), now = part.days(clock[k - lag]);
                for (int i = 0; i < group; ++i)
                    readings[i] = hn::IfThenElse(hn::Lt(day, days[i]), readings[i], now);
            }
        }
        for (int i = 0; i < group; ++i) days[i] = readings[i];
    }

    /// The sum over loads of their share times the reading when they get power.
    HWY_INLINE Floats dark_time(int lag) const {
        const Days last_day = part.days(events[model.horizon]);
        Floats sum = hn::Zero(floats);
        for (auto load = model.loads.begin(); load != model.loads.end(); load += group) {
            Days days[group];
            for (int i = 0; i < group; ++i) days[i] = part.days(slots[load[i].slot]);
            if (clock != events || lag > 0) {
                read_clock(days, lag);
            } else {
                for (Days& day : days) day = hn::Min(day, last_day);
            }
            for (int i = 0; i < group; ++i) {
                sum = hn::Add(sum, hn::Mul(real(days[i]), hn::Set(floats, load[i].share)));
            }
        }
        return sum;
    }

    /// A load counts as served from the event before the one that gives it power.
    HWY_INLINE void benefit(Score<Row>& result) const {
        Floats still_dark = hn::Zero(floats);
        Days last = hn::Zero(ints);
        for (const auto& load : model.loads) {
            const Days day = part.days(slots[load.slot]);
            const auto waits = hn::Gt(real(day), hn::Zero(floats));
            still_dark =
                hn::Add(still_dark, hn::IfThenElseZero(waits, hn::Set(floats, load.share)));
            last = hn::Max(last, day);
        }
        Days end[group] = {last, last, last, last};
        read_clock(end, 0);
        part.store(hn::Sub(real(end[0]), dark_time(1)), result.amount);
        part.store(hn::Min(last, part.days(events[model.horizon])), result.days);
        part.store(still_dark, result.still_dark);
    }
};

void score_rows(const RolloutModel& model, Row* slots, const Row* events, Row* clock,
                Score<Row>& result) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        Scorer scorer{model, part, slots, events, events};
        scorer.restore_power();
        if (model.objective == Objective::Kind::threshold) {
            const Ints met = scorer.first_event(ShortOfThreshold{model, part, slots});
            part.store(scorer.warped(scorer.event(met)), result.amount);
            continue;
        }
        if (!model.discounts.empty()) scorer.warp(clock);
        if (model.objective == Objective::Kind::benefit) {
            scorer.benefit(result);
        } else {
            part.store(scorer.dark_time(0), result.amount);
        }
    }
}

void score_plainly(const RolloutModel& model, Row* slots, Score<Row>& result) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        Scorer{model, part, slots}.restore_power();
        if (model.objective == Objective::Kind::outage) {
            Floats sums[group];
            for (Floats& sum : sums) sum = hn::Zero(floats);
            for (auto load = model.loads.begin(); load != model.loads.end(); load += group) {
                for (int i = 0; i < group; ++i)
                    sums[i] = hn::Add(sums[i], hn::Mul(part.load(slots[load[i].slot]),
                                                       hn::Set(floats, load[i].share)));
            }
            part.store(hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3])),
                       result.amount);
            continue;
        }
        // With no days in order to choose from, this bisects over the bits of a day.
        const ShortOfThreshold too_early{model, part, slots};
        Days day = hn::Zero(ints);
        for (int step = 1 << 30; step > 0; step /= 2) {
            const auto early = too_early(hn::Add(day, hn::Set(ints, step - 1)));
            day = hn::Add(day, hn::IfThenElseZero(early, hn::Set(ints, step)));
        }
        part.store(day, result.amount);
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(score_rows);
HWY_EXPORT(score_plainly);

void score_unsorted(const RolloutModel& model, Row* slots, Score<Row>& result) {
    HWY_DYNAMIC_DISPATCH(score_plainly)(model, slots, result);
}

void score(const RolloutModel& model, Row* slots, const Row* events, Row* clock,
           Score<Row>& result) {
    HWY_DYNAMIC_DISPATCH(score_rows)(model, slots, events, clock, result);
}

}  // namespace gridmend::stages
#endif

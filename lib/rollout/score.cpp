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

/// One part of a batch whose repair days are known.
struct Scorer {
    const RolloutModel& model;
    Part part;
    Row* slots;
    const Row* events;
    const Row* clock;

    HWY_INLINE void restore_power() const {
        Row* result = slots + model.service.first_result();
        for (const auto [either, a, b] : model.service.steps()) {
            const Days both = hn::Max(part.days(slots[a]), part.days(slots[b]));
            part.store(hn::Min(part.days(slots[either]), both), *result++);
        }
    }

    HWY_INLINE void warp(Row* warped) {
        Floats reading = hn::Zero(floats);
        float weight = 1;
        part.store(reading, warped[0]);
        for (int k = 1; k <= model.horizon; ++k) {
            const Floats days = hn::Sub(part.load(events[k]), part.load(events[k - 1]));
            reading = hn::Add(reading, hn::Mul(days, hn::Set(floats, weight)));
            part.store(reading, warped[k]);
            weight = weight > 1e-20F ? weight * model.discount : 0;  // Denormals are slow.
        }
        clock = warped;
    }

    HWY_INLINE Ints within_horizon(Ints k) const {
        return hn::Min(k, hn::Set(ints, model.horizon));
    }
    HWY_INLINE Days event(Ints k) const { return as_days(part.pick(events, within_horizon(k))); }
    HWY_INLINE Floats reading(Ints k) const { return part.pick(clock, within_horizon(k)); }

    /// How many events come before `day`, as far as the horizon. It counts among evenly spaced
    /// events, which are all of them for a small network, and bisects between those.
    HWY_INLINE Ints events_before(Days day) const {
        const int gap = std::bit_ceil<unsigned>(model.horizon / 256 + 1);
        Ints count = hn::Zero(ints);
        for (int k = gap - 1; k < model.horizon; k += gap) {
            count = hn::Sub(count, hn::VecFromMask(ints, hn::Lt(part.days(events[k]), day)));
        }
        count = hn::Mul(count, hn::Set(ints, gap));
        for (int step = gap / 2; step > 0; step /= 2) {
            const auto early = hn::Lt(event(hn::Add(count, hn::Set(ints, step - 1))), day);
            count = hn::Add(count, hn::IfThenElseZero(early, hn::Set(ints, step)));
        }
        return count;
    }

    /// Bisects for the first event after which little enough is dark.
    HWY_INLINE Floats days_to_threshold() const {
        Ints count = hn::Zero(ints);
        for (int step = std::bit_floor<unsigned>(model.horizon); step > 0; step /= 2) {
            const Days day = event(hn::Add(count, hn::Set(ints, step - 1)));
            Ints dark = hn::Zero(ints);
            for (const auto& load : model.loads) {
                const auto waits = hn::Gt(part.days(slots[load.slot]), day);
                dark = hn::Add(dark, hn::IfThenElseZero(waits, hn::Set(ints, load.units)));
            }
            const auto unmet = hn::Gt(dark, hn::Set(ints, model.dark_units_allowed));
            count = hn::Add(count, hn::IfThenElseZero(unmet, hn::Set(ints, step)));
        }
        return reading(count);
    }

    HWY_INLINE Floats outage() const {
        const Days last_day = part.days(events[model.horizon]);
        Floats sum = hn::Zero(floats);
        for (const auto& load : model.loads) {
            const Days day = hn::Min(part.days(slots[load.slot]), last_day);
            const Floats waited = model.discount < 1 ? reading(events_before(day)) : real(day);
            sum = hn::Add(sum, hn::Mul(waited, hn::Set(floats, load.share)));
        }
        return sum;
    }

    /// A load counts as served from the event before the one that gives it power.
    HWY_INLINE void benefit(Score<Row>& result) const {
        Floats missed = hn::Zero(floats), still_dark = hn::Zero(floats);
        Days last = hn::Zero(ints);
        const Days last_day = part.days(events[model.horizon]);
        for (const auto& load : model.loads) {
            const Days day = part.days(slots[load.slot]);
            const Floats share = hn::Set(floats, load.share);
            const Ints before =
                hn::Max(hn::Sub(events_before(day), hn::Set(ints, 1)), hn::Zero(ints));
            const Ints dark_until =
                hn::IfThenElse(hn::Gt(day, last_day), hn::Set(ints, model.horizon), before);
            missed = hn::Add(missed, hn::Mul(reading(dark_until), share));
            const auto waits = hn::Gt(real(day), hn::Zero(floats));
            still_dark = hn::Add(still_dark, hn::IfThenElseZero(waits, share));
            last = hn::Max(last, day);
        }
        part.store(hn::Sub(reading(events_before(last)), missed), result.amount);
        part.store(hn::Min(last, last_day), result.days);
        part.store(still_dark, result.still_dark);
    }
};

void score_rows(const RolloutModel& model, Row* slots, const Row* events, Row* clock,
                Score<Row>& result) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        Scorer scorer{model, part, slots, events, events};
        scorer.restore_power();
        if (model.discount < 1) scorer.warp(clock);
        if (model.objective == Objective::Kind::benefit) {
            scorer.benefit(result);
        } else if (model.objective == Objective::Kind::outage) {
            part.store(scorer.outage(), result.amount);
        } else {
            part.store(scorer.days_to_threshold(), result.amount);
        }
    }
}

HWY_INLINE void add_to(Part part, Row& row, Floats value) {
    part.store(hn::Add(part.load(row), value), row);
}

/// Each load's share goes back through the steps to the one repair that it waited for last.
HWY_INLINE void trace_back(const RolloutModel& model, Part part, const Row* slots, Row* weights) {
    for (const auto& load : model.loads)
        add_to(part, weights[load.slot], hn::Set(floats, load.share));
    const ServiceProgram& service = model.service;
    for (int slot = service.slots() - 1; slot >= service.first_result(); --slot) {
        const auto [either, a, b] = service.steps()[slot - service.first_result()];
        const Floats day = part.load(slots[slot]);
        Floats weight = part.load(weights[slot]);
        part.store(hn::Zero(floats), weights[slot]);
        if (either != service.never()) {
            const auto by_either = hn::Eq(part.load(slots[either]), day);
            add_to(part, weights[either], hn::IfThenElseZero(by_either, weight));
            weight = hn::IfThenZeroElse(by_either, weight);
        }
        const auto by_a = hn::Eq(part.load(slots[a]), day);
        add_to(part, weights[a], hn::IfThenElseZero(by_a, weight));
        add_to(part, weights[b], hn::IfThenZeroElse(by_a, weight));
    }
}

void weigh_rows(const RolloutModel& model, const Row* slots, const Row& amount, Row* weights) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        if (model.objective == Objective::Kind::outage) {
            trace_back(model, part, slots, weights);
            continue;
        }
        for (int job = 0; job < model.jobs; ++job) {
            const auto decides = hn::Eq(part.load(slots[job]), part.load(amount));
            add_to(part, weights[job], hn::IfThenElseZero(decides, hn::Set(floats, 1)));
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(score_rows);
HWY_EXPORT(weigh_rows);

void score(const RolloutModel& model, Row* slots, const Row* events, Row* clock,
           Score<Row>& result) {
    HWY_DYNAMIC_DISPATCH(score_rows)(model, slots, events, clock, result);
}

void add_weights(const RolloutModel& model, const Row* slots, const Row& amount, Row* weights) {
    HWY_DYNAMIC_DISPATCH(weigh_rows)(model, slots, amount, weights);
}

}  // namespace gridmend::stages
#endif

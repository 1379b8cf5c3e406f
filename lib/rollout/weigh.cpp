#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/weigh.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

/// Each load's share goes back through the steps to the one repair that it waited for last.
HWY_INLINE void trace_back(const RolloutModel& model, Part part, const Row* slots, Row* weights) {
    for (const auto& load : model.loads) part.add(hn::Set(floats, load.share), weights[load.slot]);
    const ServiceProgram& service = model.service;
    for (int slot = service.slots() - 1; slot >= service.first_result(); --slot) {
        const auto [either, all] = service.steps()[slot - service.first_result()];
        const Floats day = part.load(slots[slot]);
        Floats weight = part.load(weights[slot]);
        part.store(hn::Zero(floats), weights[slot]);
        for (const int input : {either, all[0], all[1], all[2], all[3]}) {
            const auto decides = hn::Eq(part.load(slots[input]), day);
            part.add(hn::IfThenElseZero(decides, weight), weights[input]);
            weight = hn::IfThenZeroElse(decides, weight);
        }
    }
}

void weigh_rows(const RolloutModel& model, const Row* slots, const Row& amount, Row* weights) {
    for (const Part part : parts) {
        if (model.objective == Objective::Kind::outage) {
            trace_back(model, part, slots, weights);
            continue;
        }
        for (int job = 0; job < model.jobs; ++job) {
            const auto decides = hn::Eq(part.load(slots[job]), part.load(amount));
            part.add(hn::IfThenElseZero(decides, hn::Set(floats, 1)), weights[job]);
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(weigh_rows);

void add_weights(const RolloutModel& model, const Row* slots, const Row& amount, Row* weights) {
    HWY_DYNAMIC_DISPATCH(weigh_rows)(model, slots, amount, weights);
}

}  // namespace gridmend::stages
#endif

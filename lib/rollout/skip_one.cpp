#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/skip_one.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

/// The lanes whose skipped job stands at `position` or later.
HWY_INLINE auto skips_from(Ints skipped, int position) {
    return hn::RebindMask(floats, hn::Gt(skipped, hn::Set(ints, position - 1)));
}

void to_positions(std::span<const int> order, int first, const Row* work, Row* by_position) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        const Ints skipped = hn::Iota(ints, first + part.first);
        Floats before = hn::Zero(floats);
        for (int position = 0; position < order.size(); ++position) {
            const Floats own = part.load(work[order[position]]);
            part.store(hn::IfThenElse(skips_from(skipped, position), before, own),
                       by_position[position]);
            before = own;
        }
    }
}

void to_jobs(std::span<const int> order, int first, const Row* by_position, Row* done) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        const Ints skipped = hn::Iota(ints, first + part.first);
        Floats after = hn::Zero(floats);
        for (int position = static_cast<int>(order.size()) - 1; position >= 0; --position) {
            const Floats own = part.load(by_position[position]);
            const Floats unmoved = hn::IfThenZeroElse(skips_from(skipped, position), own);
            part.store(hn::IfThenElse(skips_from(skipped, position + 1), after, unmoved),
                       done[order[position]]);
            after = own;
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(to_positions);
HWY_EXPORT(to_jobs);

void skip_one(std::span<const int> order, int first, const Row* work, Row* by_position) {
    HWY_DYNAMIC_DISPATCH(to_positions)(order, first, work, by_position);
}

void unskip_one(std::span<const int> order, int first, const Row* by_position, Row* done) {
    HWY_DYNAMIC_DISPATCH(to_jobs)(order, first, by_position, done);
}

}  // namespace gridmend::stages
#endif

#include <numbers>

#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/draw_work.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

/// RandomStream, with a stream in each lane.
struct Streams {
    Words a, b, c, d;

    HWY_INLINE Words bits() {
        const Words result = hn::Add(hn::RotateRight<32 - 7>(hn::Add(a, d)), a);
        const Words shifted = hn::ShiftLeft<9>(b);
        c = hn::Xor(c, a);
        d = hn::Xor(d, b);
        b = hn::Xor(b, c);
        a = hn::Xor(a, d);
        c = hn::Xor(c, shifted);
        d = hn::RotateRight<32 - 11>(d);
        return result;
    }
};

/// -ln(u), to two parts in a million, for u = (an odd number from the top 31 bits) / 2^31. It
/// splits u into 2^-e (1 + f), with 1 + f within a factor of sqrt(2) of 1.
HWY_INLINE Floats exponential(Words bits) {
    constexpr std::int32_t root_of_half = 0x3f3504f3;
    // A fit to -ln(1 + f) / f at Chebyshev points, the highest power first.
    constexpr std::array series = {-0.11931054F, 0.18680751F, -0.2049176F, 0.24908289F,
                                   -0.33314674F, 0.50001145F, -1.000001F};

    const Ints odd = hn::Or(hn::BitCast(ints, hn::ShiftRight<1>(bits)), hn::Set(ints, 1));
    const Ints u = hn::BitCast(ints, hn::ConvertTo(floats, odd));
    const Ints power = hn::ShiftRight<23>(hn::Sub(u, hn::Set(ints, root_of_half)));
    const Floats near_one = hn::BitCast(floats, hn::Sub(u, hn::ShiftLeft<23>(power)));
    const Floats f = hn::Sub(near_one, hn::Set(floats, 1));
    const Floats e = hn::ConvertTo(floats, hn::Sub(hn::Set(ints, 31), power));
    Floats sum = hn::Zero(floats);
    for (int i = 0; i < series.size(); ++i) {
        const Floats term = hn::Set(floats, series[i]);
        sum = hn::Mul(i == 0 ? term : hn::Add(sum, term), f);
    }
    return hn::Add(hn::Mul(e, hn::Set(floats, std::numbers::ln2_v<float>)), sum);
}

/// 2^y, to five parts in a million, and exactly 1 at 0. It splits y into a whole part and the rest.
HWY_INLINE Floats power_of_two(Floats y) {
    constexpr std::array series = {0.0096003955F, 0.055916894F, 0.24023718F, 0.69312199F};
    const Floats rounder = hn::Set(floats, 0x1.8p23F);  // Its last bit is worth 1.
    y = hn::Max(y, hn::Set(floats, -60));
    const Floats whole = hn::Add(y, rounder);
    const Floats rest = hn::Sub(y, hn::Sub(whole, rounder));
    Floats sum = hn::Zero(floats);
    for (int i = 0; i < series.size(); ++i) {
        const Floats term = hn::Set(floats, series[i]);
        sum = hn::Mul(i == 0 ? term : hn::Add(sum, term), rest);
    }
    const Ints near_one = hn::BitCast(ints, hn::Add(sum, hn::Set(floats, 1)));
    return hn::BitCast(floats, hn::Add(near_one, hn::ShiftLeft<23>(hn::BitCast(ints, whole))));
}

/// The x of WorkCurves, from all but the top bit, and with that bit as its lowest.
HWY_INLINE Floats curve_point(Words bits) {
    constexpr std::uint32_t half_a_step = 1U << (31 - WorkCurves::chance_bits);
    const Words twice_the_chance = hn::Or(hn::And(hn::ShiftLeft<1>(bits), hn::Set(words, ~(half_a_step - 1))), hn::Set(words, half_a_step));
    const Floats root = hn::Sqrt(hn::Add(exponential(twice_the_chance), hn::Set(floats, std::numbers::ln2_v<float>)));
    const Floats x = hn::Add(hn::Mul(root, hn::Set(floats, WorkCurves::stretch)), hn::Set(floats, WorkCurves::shift));
    return hn::BitCast(floats, hn::Or(hn::And(hn::BitCast(words, x), hn::Set(words, ~1U)), hn::ShiftRight<31>(bits)));
}

HWY_INLINE Floats along(const WorkCurves::Curve& curve, Floats x) {
    const auto above = hn::RebindMask(floats, hn::TestBit(hn::BitCast(words, x), hn::Set(words, 1)));
    Floats sum = hn::Zero(floats);
#pragma GCC unroll 16
    for (int i = 0; i < WorkCurves::terms; ++i) {
        const Floats term = hn::IfThenElse(above, hn::Set(floats, curve.above[i]), hn::Set(floats, curve.below[i]));
        sum = i == 0 ? term : hn::Add(hn::Mul(sum, x), term);
    }
    return sum;
}

void draw(const std::array<Lanes<std::uint32_t>, 4>& seeds, const RolloutModel& model, Row* work) {
    const std::span<const float> mean_days = model.mean_days;
    const WorkCurves& laws = model.work;
    for (Part part{0}; part.first < lanes; part.first += width) {
        const auto seed = [&](int word) { return seeds[word].data() + part.first; };
        Streams streams{hn::Load(words, seed(0)), hn::Load(words, seed(1)), hn::Load(words, seed(2)), hn::Load(words, seed(3))};
        if (laws.of_job.empty()) {
            for (int job = 0; job < mean_days.size(); ++job) {
                const Floats mean = hn::Set(floats, mean_days[job]);
                part.store(hn::Mul(exponential(streams.bits()), mean), work[job]);
            }
            continue;
        }
        // Three short passes, since the processor overlaps short chains best.
        for (int job = 0; job < mean_days.size(); ++job) part.store(curve_point(streams.bits()), work[job]);
        for (int job = 0; job < mean_days.size(); ++job) part.store(along(laws.curves[laws.of_job[job]], part.load(work[job])), work[job]);
        for (int job = 0; job < mean_days.size(); ++job) {
            part.store(hn::Mul(power_of_two(part.load(work[job])), hn::Set(floats, mean_days[job])), work[job]);
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(draw);

void draw_work(const StreamKey& key, const Lanes<std::uint64_t>& futures,
               const RolloutModel& model, Row* work) {
    std::array<Lanes<std::uint32_t>, 4> seeds;
    RandomWords state{};
    for (int lane = 0; lane < lanes; ++lane) {
        if (lane == 0 || futures[lane] != futures[lane - 1])
            state = random_words(key, futures[lane]);
        for (int word = 0; word < state.size(); ++word) seeds[word][lane] = state[word];
    }
    HWY_DYNAMIC_DISPATCH(draw)(seeds, model, work);
}

}  // namespace gridmend::stages
#endif

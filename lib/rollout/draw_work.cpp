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

/// Each lane's entry of `table`, which is read a vector at a time.
HWY_INLINE Floats look_up(const std::array<float, 2 * WorkCurves::octaves>& table, Ints index) {
    const auto within = hn::IndicesFromVec(floats, hn::And(index, hn::Set(ints, width - 1)));
    Floats found = hn::TableLookupLanes(hn::Load(floats, table.data()), within);
#pragma GCC unroll 8
    for (int first = width; first < table.size(); first += width) {
        const auto beyond = hn::RebindMask(floats, hn::Gt(index, hn::Set(ints, first - 1)));
        found = hn::IfThenElse(
            beyond, hn::TableLookupLanes(hn::Load(floats, table.data() + first), within), found);
    }
    return found;
}

/// Work over its mean. The top bit is the side of the median, and the next ones the chance.
HWY_INLINE Floats along(const WorkCurves::Curve& curve, Words bits) {
    const Ints odd =
        hn::Or(hn::BitCast(ints, hn::ShiftRight<32 - WorkCurves::chance_bits>(hn::Add(bits, bits))),
               hn::Set(ints, 1));
    const Ints chance = hn::BitCast(
        ints, hn::ConvertTo(floats, hn::Max(odd, hn::Set(ints, WorkCurves::least_chance))));
    const Ints side =
        hn::And(hn::BitCast(ints, hn::ShiftRight<27>(bits)), hn::Set(ints, WorkCurves::octaves));
    const Ints piece =
        hn::Or(side, hn::And(hn::ShiftRight<23>(chance), hn::Set(ints, WorkCurves::octaves - 1)));
    const Ints mantissa =
        hn::Or(hn::And(chance, hn::Set(ints, 0x7fffff)), hn::Set(ints, 0x3f800000));
    const Floats x = hn::Sub(hn::BitCast(floats, mantissa), hn::Set(floats, 1.5F));
    Floats sum = look_up(curve.pieces.front(), piece);
#pragma GCC unroll 8
    for (int i = 1; i < WorkCurves::terms; ++i)
        sum = hn::Add(hn::Mul(sum, x), look_up(curve.pieces[i], piece));
    return real(hn::Max(as_days(sum), hn::Zero(ints)));
}

void draw(const std::array<Lanes<std::uint32_t>, 4>& seeds, const RolloutModel& model, Row* work) {
    const std::span<const float> mean_days = model.mean_days;
    const WorkCurves& laws = model.work;
    for (Part part{0}; part.first < lanes; part.first += width) {
        const auto seed = [&](int word) { return seeds[word].data() + part.first; };
        Streams streams{hn::Load(words, seed(0)), hn::Load(words, seed(1)),
                        hn::Load(words, seed(2)), hn::Load(words, seed(3))};
        if (laws.of_job.empty()) {
            for (int job = 0; job < mean_days.size(); ++job) {
                const Floats mean = hn::Set(floats, mean_days[job]);
                part.store(hn::Mul(exponential(streams.bits()), mean), work[job]);
            }
            continue;
        }
        const WorkCurves::Curve* const curves = laws.curves.data();
        const int* const curve_of = laws.of_job.data();
        for (int job = 0; job < mean_days.size(); ++job) {
            part.store(hn::Mul(along(curves[curve_of[job]], streams.bits()),
                               hn::Set(floats, mean_days[job])),
                       work[job]);
        }
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(draw);

void draw_work(const StreamKey& key, const Lanes<std::uint64_t>& futures, const RolloutModel& model,
               Row* work) {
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

// Highway includes this once for each instruction set, hence the guard that toggles.
#if defined(GRIDMEND_VECTORS) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDMEND_VECTORS
#undef GRIDMEND_VECTORS
#else
#define GRIDMEND_VECTORS
#endif

#include <hwy/highway.h>

#include "rollout/row.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, lanes> floats;
inline constexpr hn::RebindToSigned<decltype(floats)> ints;
inline constexpr hn::RebindToUnsigned<decltype(floats)> words;
inline constexpr int width = hn::MaxLanes(floats);

using Floats = hn::Vec<decltype(floats)>;
using Ints = hn::Vec<decltype(ints)>;
using Words = hn::Vec<decltype(words)>;

/// Days are never negative, so their bits order as integers do, and integers compare faster.
using Days = Ints;

HWY_INLINE Floats real(Days days) { return hn::BitCast(floats, days); }
HWY_INLINE Days as_days(Floats value) { return hn::BitCast(ints, value); }

/// The part of each row that one vector holds: `width` lanes from `first`.
struct Part {
    int first;

    HWY_INLINE Floats load(const Row& row) const { return hn::Load(floats, row.data() + first); }
    HWY_INLINE Days days(const Row& row) const { return as_days(load(row)); }
    HWY_INLINE void store(Floats value, Row& row) const {
        hn::Store(value, floats, row.data() + first);
    }
    HWY_INLINE void store(Days value, Row& row) const { store(real(value), row); }

    /// Each lane reads the row that it names.
    HWY_INLINE Floats pick(const Row* rows, Ints row) const {
        const Ints index = hn::Add(hn::ShiftLeft<4>(row), hn::Iota(ints, first));
        static_assert(lanes == 1 << 4);
        return hn::GatherIndex(floats, rows->data(), index);
    }
};

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

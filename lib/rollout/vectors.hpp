// Highway includes this once for each instruction set, hence the guard that toggles.
#if defined(GRIDMEND_VECTORS) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDMEND_VECTORS
#undef GRIDMEND_VECTORS
#else
#define GRIDMEND_VECTORS
#endif

#include <hwy/highway.h>

#include <algorithm>

#include "rollout/row.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, lanes> floats;
inline constexpr hn::RebindToSigned<decltype(floats)> ints;
inline constexpr hn::RebindToUnsigned<decltype(floats)> words;

using Floats = hn::Vec<decltype(floats)>;
using Ints = hn::Vec<decltype(ints)>;
using Words = hn::Vec<decltype(words)>;

/// Days are never negative, so their bits order as integers do, and integers compare faster.
using Days = Ints;

HWY_INLINE Floats real(Days days) { return hn::BitCast(floats, days); }
HWY_INLINE Days as_days(Floats value) { return hn::BitCast(ints, value); }

#if HWY_TARGET & (HWY_SVE | HWY_SVE2)
/// Lanes in a vector.
inline constexpr int width = std::min(lanes, __ARM_FEATURE_SVE_BITS / 32);

/// A vector in an array or a struct. Those of SVE have no size until they are given one.
template <class Tag>
struct Sized;
template <>
struct Sized<hn::CappedTag<float, lanes>> {
    using Vector = svfloat32_t __attribute__((arm_sve_vector_bits(__ARM_FEATURE_SVE_BITS)));
};
template <>
struct Sized<hn::CappedTag<std::int32_t, lanes>> {
    using Vector = svint32_t __attribute__((arm_sve_vector_bits(__ARM_FEATURE_SVE_BITS)));
};
template <>
struct Sized<hn::CappedTag<std::uint32_t, lanes>> {
    using Vector = svuint32_t __attribute__((arm_sve_vector_bits(__ARM_FEATURE_SVE_BITS)));
};
template <class Tag>
using Kept = typename Sized<Tag>::Vector;
#else
inline constexpr int width = hn::MaxLanes(floats);

template <class Tag>
using Kept = hn::Vec<Tag>;
#endif

using KeptFloats = Kept<hn::CappedTag<float, lanes>>;
using KeptDays = Kept<hn::CappedTag<std::int32_t, lanes>>;

/// The part of each row that one vector holds: `width` lanes from `first`.
struct Part {
    int first;

    HWY_INLINE int number() const { return first / width; }
    HWY_INLINE Floats load(const Row& row) const { return hn::Load(floats, row.data() + first); }
    HWY_INLINE Days days(const Row& row) const { return as_days(load(row)); }
    HWY_INLINE void store(Floats value, Row& row) const {
        hn::Store(value, floats, row.data() + first);
    }
    HWY_INLINE void store(Days value, Row& row) const { store(real(value), row); }
    HWY_INLINE void store(Words value, Row& row) const { store(hn::BitCast(floats, value), row); }

    HWY_INLINE void add(Floats value, Row& row) const { store(hn::Add(load(row), value), row); }

    HWY_INLINE Ints lane_numbers() const {
        static constexpr Lanes<std::int32_t> numbers = {
            {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
        return hn::Load(ints, numbers.data() + first);
    }

    /// Each lane reads the row that it names.
    HWY_INLINE Floats pick(const Row* rows, Ints row) const {
        const Ints index = hn::Add(hn::ShiftLeft<4>(row), lane_numbers());
        static_assert(lanes == 1 << 4);
        return hn::GatherIndex(floats, rows->data(), index);
    }
};

/// The parts of a row, as a range. Steps that wait for one another run best with this loop inside.
struct Parts {
    Part part{0};

    HWY_INLINE Parts begin() const { return *this; }
    HWY_INLINE int end() const { return lanes; }
    HWY_INLINE bool operator!=(int end) const { return part.first < end; }
    HWY_INLINE void operator++() { part.first += width; }
    HWY_INLINE Part operator*() const { return part; }
};
inline constexpr Parts parts;

/// A whole row in registers, as far as they go. It starts as zeros.
template <class Tag>
struct Whole {
    using Vector = hn::Vec<Tag>;

    Kept<Tag> vectors[lanes / width];

    HWY_INLINE Whole() {
        for (const Part part : parts) set(part, hn::Zero(Tag()));
    }
    HWY_INLINE explicit Whole(const Row& row) {
        for (const Part part : parts) set(part, hn::BitCast(Tag(), part.load(row)));
    }

    HWY_INLINE Vector operator[](Part part) const { return vectors[part.number()]; }
    HWY_INLINE void set(Part part, Vector value) { vectors[part.number()] = value; }
    HWY_INLINE void add(Part part, Vector value) { set(part, hn::Add((*this)[part], value)); }
};

using WholeFloats = Whole<hn::CappedTag<float, lanes>>;
using WholeInts = Whole<hn::CappedTag<std::int32_t, lanes>>;
using WholeWords = Whole<hn::CappedTag<std::uint32_t, lanes>>;
using WholeDays = WholeInts;

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

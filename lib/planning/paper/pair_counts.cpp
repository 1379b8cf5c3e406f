// Each option's column of H is a row of bits, one for each assignment. Two options are picked
// together as often as their rows have bits in common.

#include "planning/paper/pair_counts.hpp"

#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planning/paper/pair_counts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gridmend::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// `bits` has `words` rows of `pairs.row_end()`.
void add_common_bits(const std::uint64_t* bits, int words, PairCounts pairs, std::int64_t* all) {
    const hn::CappedTag<std::uint64_t, 8> tag;
    const hn::RebindToSigned<decltype(tag)> signed_tag;
    const int width = hn::MaxLanes(tag);
    const int row_size = pairs.row_end();
    for (int i = 0; i < pairs.options; ++i) {
        std::int64_t* counts = all + pairs.index(i, 0);
        for (int j = i / width * width; j < row_size; j += width) {
            auto sum = hn::LoadU(signed_tag, counts + j);
            for (const auto* row = bits; row < bits + words * row_size; row += row_size) {
                const auto both = hn::And(hn::Set(tag, row[i]), hn::LoadU(tag, row + j));
                sum = hn::Add(sum, hn::BitCast(signed_tag, hn::PopulationCount(both)));
            }
            hn::StoreU(sum, signed_tag, counts + j);
        }
    }
}

}  // namespace gridmend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend {

HWY_EXPORT(add_common_bits);

void PairCounts::add(std::span<const int> picks, int crews, std::span<std::int64_t> counts) const {
    const int assignments = static_cast<int>(picks.size() / crews);
    const int words = (assignments + 63) / 64, row_size = row_end();
    std::vector<std::uint64_t> bits(static_cast<std::size_t>(words) * row_size);
    for (std::size_t i = 0; i < assignments; ++i) {
        std::uint64_t* row = &bits[i / 64 * row_size];
        for (const int pick : picks.subspan(i * crews, crews)) row[pick] |= 1ULL << i % 64;
    }
    HWY_DYNAMIC_DISPATCH(add_common_bits)(bits.data(), words, *this, counts.data());
}

}  // namespace gridmend
#endif

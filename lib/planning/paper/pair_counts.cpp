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

/// `bits` has `words` rows of `row_size`.
void add_common_bits(const std::uint64_t* bits, int words, int options, int row_size,
                     std::int64_t* counts) {
    const hn::CappedTag<std::uint64_t, 8> tag;
    const hn::RebindToSigned<decltype(tag)> signed_tag;
    const int width = hn::MaxLanes(tag);
    for (int i = 0; i < options; ++i, counts += row_size) {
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

int pair_row_size(int options) { return (options + 7) / 8 * 8; }

void count_pairs(std::span<const int> picks, int crews, int options,
                 std::span<std::int64_t> counts) {
    const int assignments = static_cast<int>(picks.size() / crews);
    const int words = (assignments + 63) / 64, row_size = pair_row_size(options);
    std::vector<std::uint64_t> bits(static_cast<std::size_t>(words) * row_size);
    for (std::size_t i = 0; i < assignments; ++i) {
        std::uint64_t* row = &bits[i / 64 * row_size];
        for (const int pick : picks.subspan(i * crews, crews)) row[pick] |= 1ULL << i % 64;
    }
    HWY_DYNAMIC_DISPATCH(add_common_bits)(bits.data(), words, options, row_size, counts.data());
}

}  // namespace gridmend
#endif

// Each option's column of H is a row of bits, one for each assignment. Two options are picked
// together as often as their rows have bits in common. Only the lower half of each byte is used, so
// that one look-up in a table of sixteen counts its bits.

#include "planning/paper/pair_counts.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planning/paper/pair_counts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gridmend::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<std::uint64_t, 8> options_tag;

/// For a vector of options from `j`, the bits that each has in common with option `i`.
HWY_INLINE hn::Vec<decltype(options_tag)> common_bits(const std::uint64_t* HWY_RESTRICT bits,
                                                      std::size_t row_size, int i, int j) {
    const auto both = [&](int word) HWY_ATTR {
        const std::uint64_t* row = bits + word * row_size;
        return hn::And(hn::Set(options_tag, row[i]), hn::LoadU(options_tag, row + j));
    };
#if HWY_TARGET == HWY_SCALAR
    auto sum = hn::Zero(options_tag);
    for (int word = 0; word < PairCounts::words; word += 2)
        sum =
            hn::Add(sum, hn::PopulationCount(hn::Or(both(word), hn::ShiftLeft<4>(both(word + 1)))));
    return sum;
#else
    alignas(16) static constexpr std::uint8_t bits_of[] = {0, 1, 1, 2, 1, 2, 2, 3,
                                                           1, 2, 2, 3, 2, 3, 3, 4};
    const hn::Repartition<std::uint8_t, decltype(options_tag)> bytes;
    auto sum = hn::Zero(bytes);
#pragma GCC unroll 8
    for (int word = 0; word < PairCounts::words; ++word) {
        sum = hn::Add(sum, hn::TableLookupBytes(hn::LoadDup128(bytes, bits_of),
                                                hn::BitCast(bytes, both(word))));
    }
    return hn::SumsOf8(sum);
#endif
}

/// `bits` has `PairCounts::words` rows of `pairs.row_end()`.
void add_common_bits(const std::uint64_t* HWY_RESTRICT bits, PairCounts pairs,
                     std::int64_t* HWY_RESTRICT all) {
    const hn::RebindToSigned<decltype(options_tag)> counts_tag;
    const int width = static_cast<int>(hn::Lanes(options_tag)), row_size = pairs.row_end();
    for (int i = 0; i < pairs.options; ++i) {
        std::int64_t* counts = all + pairs.index(i, 0);
        for (int j = i / width * width; j < row_size; j += width) {
            const auto more = hn::BitCast(counts_tag, common_bits(bits, row_size, i, j));
            hn::StoreU(hn::Add(hn::LoadU(counts_tag, counts + j), more), counts_tag, counts + j);
        }
    }
}

}  // namespace gridmend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend {

HWY_EXPORT(add_common_bits);

void PairCounts::add(std::span<const int> picks, int crews, std::span<std::int64_t> counts) const {
    const std::size_t row_size = row_end();
    std::vector<std::uint64_t> bits(words * row_size);
    while (!picks.empty()) {
        std::ranges::fill(bits, 0);
        for (int i = 0; i < 32 * words && !picks.empty(); ++i, picks = picks.subspan(crews)) {
            // Neighbours go to different rows, so that their writes do not wait for one another.
            std::uint64_t* row = &bits[i % words * row_size];
            const std::uint64_t bit = 1ULL << (i / words / 4 * 8 + i / words % 4);
#pragma GCC unroll 4
            for (const int pick : picks.first(crews)) row[pick] |= bit;
        }
        HWY_DYNAMIC_DISPATCH(add_common_bits)(bits.data(), *this, counts.data());
    }
}

}  // namespace gridmend
#endif

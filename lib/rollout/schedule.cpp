// The days on which the crews are free stand in a sorted queue. Lanes cannot branch apart, so it is
// kept sorted by min and max alone.
//
// The next k jobs can only go to the k crews that are free first. So eight jobs need only the front
// eight rows, which stay in registers. Those rows are then merged with the next eight; after two
// such rounds the front 16 are merged with the next 16, and so on. A job costs O(log^2 crews).

#include <algorithm>
#include <bit>

#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/schedule.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

constexpr int front_rows = 8;

/// A few rows of the queue, in registers.
template <int count>
struct Held {
    Days day[count];

    HWY_INLINE void load(Part part, const Row* rows, int stride = 1, int first = 0,
                         int end = count) {
#pragma GCC unroll 8
        for (int i = first; i < end; ++i) day[i] = part.days(rows[(i - first) * stride]);
    }

    HWY_INLINE void store(Part part, Row* rows, int stride = 1, int first = 0,
                          int end = count) const {
#pragma GCC unroll 8
        for (int i = first; i < end; ++i) part.store(day[i], rows[(i - first) * stride]);
    }

    HWY_INLINE void replace_first(Days later) {
        day[0] = hn::Min(later, day[1]);
#pragma GCC unroll 8
        for (int i = 1; i + 1 < count; ++i) day[i] = hn::Max(day[i], hn::Min(later, day[i + 1]));
        day[count - 1] = hn::Max(day[count - 1], later);
    }

    /// Sorts rows that rise and then fall, or fall and then rise.
    HWY_INLINE void sort_bitonic() {
#pragma GCC unroll 3
        for (int round = std::countr_zero(1U * count) - 1; round >= 0; --round) {
#pragma GCC unroll 8
            for (int i = 0; i < count; ++i) {
                if ((i >> round & 1) != 0) continue;
                const Days a = day[i], b = day[i | 1 << round];
                day[i] = hn::Min(a, b);
                day[i | 1 << round] = hn::Max(a, b);
            }
        }
    }
};

/// Batcher's bitonic merge of the two sorted halves of `size` rows, which is `ways` times a power
/// of eight. The first pass reads the upper half backwards, and leaves `ways` bitonic runs in
/// order; each further pass cuts every run into eight.
template <int ways>
HWY_INLINE void merge_in_passes(Part part, Row* queue, int size) {
    int run = size / ways;
    for (int i = 0; i < run; ++i) {
        Held<ways> rows;
        rows.load(part, queue + i, run, 0, ways / 2);
        rows.load(part, queue + size - 1 - i, -run, ways / 2, ways);
        rows.sort_bitonic();
        rows.store(part, queue + i, run, 0, ways / 2);
        rows.store(part, queue + size / 2 + run - 1 - i, run, ways / 2, ways);
    }
    for (; run > 1; run /= 8) {
        for (Row* start = queue; start < queue + size; start += run) {
            for (int i = 0; i < run / 8; ++i) {
                Held<8> rows;
                rows.load(part, start + i, run / 8);
                rows.sort_bitonic();
                rows.store(part, start + i, run / 8);
            }
        }
    }
}

HWY_INLINE void merge(Part part, Row* queue, int size) {
    // The two commonest sizes are constants, so that their loops unroll.
    if (size == 16) return merge_in_passes<2>(part, queue, 16);
    if (size == 32) return merge_in_passes<4>(part, queue, 32);
    const int odd_rounds = std::countr_zero(1U * size) % 3;
    if (odd_rounds == 1) return merge_in_passes<2>(part, queue, size);
    if (odd_rounds == 2) return merge_in_passes<4>(part, queue, size);
    merge_in_passes<8>(part, queue, size);
}

void list_schedule(std::span<const int> order, Row* queue, int rows, const Row* work, Row* done,
                   Row* starts) {
    const int jobs = static_cast<int>(order.size());
    for (Part part{0}; part.first < lanes; part.first += width) {
        for (int next = 0; next < jobs;) {
            Held<front_rows> front;
            front.load(part, queue);
            for (const int end = std::min(next + front_rows, jobs); next < end; ++next) {
                const int job = order[next];
                const Days finish = as_days(hn::Add(real(front.day[0]), part.load(work[job])));
                part.store(front.day[0], starts[next]);
                part.store(finish, done[job]);
                front.replace_first(finish);
            }
            front.store(part, queue);
            for (int half = front_rows; half < rows; half *= 2) {
                if ((next & (half - 1)) == 0 || next == jobs) merge(part, queue, 2 * half);
            }
        }
    }
}

/// The first `count` lanes of `front`, and the rest of `back`.
HWY_INLINE void splice(int count, const Row& front, const Row& back, Row& result) {
    for (Part part{0}; part.first < lanes; part.first += width) {
        const auto in_front = hn::Lt(hn::Iota(ints, part.first), hn::Set(ints, count));
        part.store(hn::IfThenElse(in_front, part.days(front), part.days(back)), result);
    }
}

void list_all_but_one(std::span<const int> jobs, Row* queue, int rows, const Row* work, Row* done,
                      Row* starts) {
    static constexpr std::array<int, lanes> places = {1, 2,  3,  4,  5,  6,  7, 8,
                                                      9, 10, 11, 12, 13, 14, 15};
    const int kept = static_cast<int>(jobs.size()) - 1;
    std::array<Row, lanes + 1> by_place{};
    for (int i = 1; i <= kept; ++i) splice(i, work[jobs[i]], work[jobs[i - 1]], by_place[i]);
    list_schedule(std::span(places).first(kept), queue, rows, by_place.data(), by_place.data(),
                  starts);
    for (int i = 0; i <= kept; ++i) {
        splice(i, by_place[i], by_place[0], by_place[i]);  // Row 0 stays day 0.
        splice(i + 1, by_place[i], by_place[i + 1], done[jobs[i]]);
    }
}

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(list_schedule);
HWY_EXPORT(list_all_but_one);

int queue_rows(int crews) { return std::bit_ceil<unsigned>(std::max(crews, 8)); }

void schedule(std::span<const int> jobs, std::span<Row> queue, const Row* work, Row* done,
              Row* starts) {
    HWY_DYNAMIC_DISPATCH(list_schedule)
    (jobs, queue.data(), static_cast<int>(queue.size()), work, done, starts);
}

void schedule_all_but_one(std::span<const int> jobs, std::span<Row> queue, const Row* work,
                          Row* done, Row* starts) {
    HWY_DYNAMIC_DISPATCH(list_all_but_one)
    (jobs, queue.data(), static_cast<int>(queue.size()), work, done, starts);
}

}  // namespace gridmend::stages
#endif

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

HWY_INLINE void sort_two(Days& low, Days& high) {
    const Days least = hn::Min(low, high);
    high = hn::Max(low, high);
    low = least;
}

HWY_INLINE void sort_two(Part part, Row& low, Row& high) {
    const Days a = part.days(low), b = part.days(high);
    part.store(hn::Min(a, b), low);
    part.store(hn::Max(a, b), high);
}

/// Eight rows of the queue, in registers.
struct Front {
    Days day[front_rows];

    HWY_INLINE Front(Part part, const Row* rows) {
#pragma GCC unroll 8
        for (int i = 0; i < front_rows; ++i) day[i] = part.days(rows[i]);
    }

    HWY_INLINE void store(Part part, Row* rows) const {
#pragma GCC unroll 8
        for (int i = 0; i < front_rows; ++i) part.store(day[i], rows[i]);
    }

    HWY_INLINE void replace_first(Days later) {
        day[0] = hn::Min(later, day[1]);
#pragma GCC unroll 8
        for (int i = 1; i + 1 < front_rows; ++i)
            day[i] = hn::Max(day[i], hn::Min(later, day[i + 1]));
        day[front_rows - 1] = hn::Max(day[front_rows - 1], later);
    }

    /// Sorts rows that rise and then fall, or fall and then rise.
    HWY_INLINE void sort_bitonic() {
#pragma GCC unroll 3
        for (int round = 2; round >= 0; --round) {
#pragma GCC unroll 8
            for (int i = 0; i < front_rows; ++i) {
                if ((i >> round & 1) == 0) sort_two(day[i], day[i | 1 << round]);
            }
        }
    }
};

/// Batcher's bitonic merge of the two sorted halves of `size` rows.
HWY_INLINE void merge(Part part, Row* queue, int size) {
    for (int i = 0; i < size / 2; ++i) sort_two(part, queue[i], queue[size - 1 - i]);
    for (int gap = size / 4; gap >= front_rows; gap /= 2) {
        for (Row* low = queue; low < queue + size; low += 2 * gap) {
            for (int i = 0; i < gap; ++i) sort_two(part, low[i], low[i + gap]);
        }
    }
    for (Row* rows = queue; rows < queue + size; rows += front_rows) {
        Front eight(part, rows);
        eight.sort_bitonic();
        eight.store(part, rows);
    }
}

void list_schedule(std::span<const int> order, Row* queue, int rows, const Row* work, Row* done,
                   Row* starts) {
    const int jobs = static_cast<int>(order.size());
    for (Part part{0}; part.first < lanes; part.first += width) {
        for (int next = 0; next < jobs;) {
            Front front(part, queue);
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

}  // namespace gridmend::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridmend::stages {

HWY_EXPORT(list_schedule);

int queue_rows(int crews) { return std::bit_ceil<unsigned>(std::max(crews, 8)); }

void schedule(std::span<const int> jobs, std::span<Row> queue, const Row* work, Row* done,
              Row* starts) {
    HWY_DYNAMIC_DISPATCH(list_schedule)
    (jobs, queue.data(), static_cast<int>(queue.size()), work, done, starts);
}

}  // namespace gridmend::stages
#endif

// The days on which the crews are free stand in a sorted queue. Lanes cannot branch apart, so it is
// kept sorted by min and max alone.
//
// The next k jobs can only go to the k crews that are free first. So the first row takes a job, and
// is merged with the second. After two such steps the first two rows are merged with the next two,
// after two of those the first four with the next four, and so on. A job costs O(log^2 crews).

#include <hwy/cache_control.h>

#include <algorithm>
#include <atomic>
#include <bit>

#include "rollout/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rollout/schedule.cpp"
#include <hwy/foreach_target.h>

#include "rollout/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridmend::stages::HWY_NAMESPACE {

/// Jobs that are scheduled without a loop or a branch.
constexpr int round_jobs = 8;

/// The rows of more jobs than this are fetched ahead.
constexpr int most_cached_jobs = 2500;

/// One part of the queue's rows, where they lie.
struct Column {
    std::int32_t* top;

    HWY_INLINE Column(Part part, Row* rows)
        : top(reinterpret_cast<std::int32_t*>(rows) + part.first) {}

    HWY_INLINE Days get(std::ptrdiff_t i) const { return hn::Load(ints, top + i * lanes); }
    HWY_INLINE void set(std::ptrdiff_t i, Days day) const { hn::Store(day, ints, top + i * lanes); }
};

/// A few rows of a column, in registers.
template <int count>
struct Held {
    KeptDays days[count];

    // NOLINTNEXTLINE(modernize-use-equals-default): GCC would not compile that one for NEON.
    HWY_INLINE Held() {}

    HWY_INLINE Days get(int i) const { return days[i]; }
    HWY_INLINE void set(int i, Days day) { days[i] = day; }

    HWY_INLINE void load(Column column, std::ptrdiff_t stride = 1, int first = 0, int end = count) {
#pragma GCC unroll 8
        for (int i = first; i < end; ++i) set(i, column.get((i - first) * stride));
    }

    HWY_INLINE void store(Column column, std::ptrdiff_t stride = 1, int first = 0,
                          int end = count) const {
#pragma GCC unroll 8
        for (int i = first; i < end; ++i) column.set((i - first) * stride, get(i));
    }
};

template <class Rows>
HWY_INLINE void put_in_order(Rows& rows, int i, int j) {
    const Days a = rows.get(i), b = rows.get(j);
    rows.set(i, hn::Min(a, b));
    rows.set(j, hn::Max(a, b));
}

/// Batcher's odd-even merge of the two sorted halves of the first `size` rows.
template <int size, int first = 0, int step = 1, class Rows>
HWY_INLINE void merge(Rows& rows) {
    if constexpr (2 * step == size) {
        put_in_order(rows, first, first + step);
    } else {
        merge<size, first, 2 * step>(rows);
        // More than sixteen rows do not fit the registers, and the queue is the place for the rest.
        if constexpr (size > 16 * step) std::atomic_signal_fence(std::memory_order_seq_cst);
        merge<size, first + step, 2 * step>(rows);
#pragma GCC unroll 32
        for (int i = first + step; i + step < size; i += 2 * step) put_in_order(rows, i, i + step);
    }
}

template <int size>
HWY_NOINLINE void merge_unrolled(Column column) {
    merge<size>(column);
}

/// Sorts rows that rise and then fall, or fall and then rise.
template <int count>
HWY_INLINE void sort_bitonic(Held<count>& rows) {
#pragma GCC unroll 3
    for (int round = std::countr_zero(1U * count) - 1; round >= 0; --round) {
#pragma GCC unroll 8
        for (int i = 0; i < count; ++i) {
            if ((i >> round & 1) == 0) put_in_order(rows, i, i | 1 << round);
        }
    }
}

/// Turns a bitonic run into eight of `length` rows, which are in order.
HWY_INLINE void cut_in_eight(Row* run, int length) {
    for (Row* row = run; row < run + length; ++row) {
        for (const Part part : parts) {
            Held<8> held;
            held.load({part, row}, length);
            sort_bitonic(held);
            held.store({part, row}, length);
        }
    }
}

/// Batcher's bitonic merge of the two sorted halves of `size` rows, which is `ways` times a power
/// of eight. The first pass reads the upper half backwards, and leaves `ways` bitonic runs in
/// order; each further pass cuts every run into eight.
template <int ways>
HWY_INLINE void merge_in_passes(Row* queue, int rows) {
    int run = rows / ways;
    for (int i = 0; i < run; ++i) {
        for (const Part part : parts) {
            Held<ways> held;
            held.load({part, queue + i}, run, 0, ways / 2);
            held.load({part, queue + rows - 1 - i}, -run, ways / 2, ways);
            sort_bitonic(held);
            held.store({part, queue + i}, run, 0, ways / 2);
            held.store({part, queue + rows / 2 + run - 1 - i}, run, ways / 2, ways);
        }
    }
    for (; run > 1; run /= 8) {
        for (Row* start = queue; start < queue + rows; start += run) {
            // The last two passes have constant strides, which spares the sums of addresses.
            if (run == 8) {
                cut_in_eight(start, 1);
            } else if (run == 64) {
                cut_in_eight(start, 8);
            } else {
                cut_in_eight(start, run / 8);
            }
        }
    }
}

HWY_NOINLINE void merge_many(Row* queue, int size) {
    const int odd_rounds = std::countr_zero(1U * size) % 3;
    if (odd_rounds == 1) return merge_in_passes<2>(queue, size);
    if (odd_rounds == 2) return merge_in_passes<4>(queue, size);
    merge_in_passes<8>(queue, size);
}

HWY_INLINE void merge_front(Row* queue, int size) {
    if (size > 64) return merge_many(queue, size);
    for (const Part part : parts) {
        if (size == 16) merge_unrolled<16>({part, queue});
        if (size == 32) merge_unrolled<32>({part, queue});
        if (size == 64) merge_unrolled<64>({part, queue});
    }
}

/// The front of the queue, for the jobs of one round. A job waits for the one before it, so all
/// parts take each step in turn.
struct Round {
    const int* jobs;
    const Row* work;
    Row* done;
    Row* starts;
    Held<round_jobs> front[lanes / width];

    HWY_INLINE void begin(int next) {
        const std::size_t job = static_cast<unsigned>(jobs[next]);
#pragma GCC unroll 16
        for (const Part part : parts) {
            Held<round_jobs>& rows = front[part.number()];
            const Floats finish = hn::Add(real(rows.get(0)), part.load(work[job]));
            part.store(rows.get(0), starts[next]);
            part.store(finish, done[job]);
            rows.set(0, as_days(finish));
        }
    }

    /// Gives `size` jobs to the first `size` rows, and leaves those sorted.
    template <int size>
    HWY_INLINE void take(int next) {
        if constexpr (size == 1) {
            begin(next);
        } else {
#pragma GCC unroll 2
            for (int half = 0; half < 2; ++half) {
                take<size / 2>(next + half * size / 2);
#pragma GCC unroll 16
                for (const Part part : parts) merge<size>(front[part.number()]);
            }
        }
    }

    HWY_INLINE void take_fewer(int count) {
        for (int next = 0; next < count; ++next) {
            begin(next);
#pragma GCC unroll 16
            for (const Part part : parts) {
#pragma GCC unroll 8
                for (int i = 1; i < round_jobs; ++i) put_in_order(front[part.number()], i - 1, i);
            }
        }
    }

    HWY_INLINE void load(Row* queue) {
#pragma GCC unroll 16
        for (const Part part : parts) front[part.number()].load({part, queue});
    }

    HWY_INLINE void store(Row* queue) const {
#pragma GCC unroll 16
        for (const Part part : parts) front[part.number()].store({part, queue});
    }
};

void list_schedule(std::span<const int> order, Row* queue, int rows, const Row* work, Row* done,
                   Row* starts) {
    const int count = static_cast<int>(order.size());
    std::array<Row, round_jobs> unwanted;
    for (int next = 0; next < count;) {
        if (count > most_cached_jobs && next + 3 * round_jobs <= count) {
            for (const int job : order.subspan(next + 2 * round_jobs, round_jobs)) {
                hwy::Prefetch(work + job);
                hwy::Prefetch(done + job);
            }
        }
        Round round{&order[next], work, done, starts != nullptr ? starts + next : unwanted.data()};
        round.load(queue);
        if (next + round_jobs <= count) {
            round.take<round_jobs>(0);
            round.store(queue);
        } else {
            round.take_fewer(count - next);
            round.store(queue);
        }
        next += round_jobs;
        for (int half = round_jobs; half < rows; half *= 2) {
            if ((next & (half - 1)) != 0 && next < count) break;
            merge_front(queue, 2 * half);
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

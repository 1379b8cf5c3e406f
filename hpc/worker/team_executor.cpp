#include "worker/team_executor.hpp"

namespace gridmend {

TeamExecutor::TeamExecutor(Transport& transport, const Team& team, ThreadExecutor& threads,
                           const StopFlag& stop)
    : link_(transport, team, stop), threads_(threads) {}

/// A single chunk is done sooner by every rank than by one that then tells the rest.
bool TeamExecutor::is_shared(const ChunkedSum& work) const {
    return link_.size() > 1 && work.chunks > 1;
}

Tally TeamExecutor::sum(const ChunkedSum& work) {
    if (is_shared(work)) return tree_.spread(share(work));
    return threads_.sum(work, [&] { link_.stop().check(); });
}

Tally TeamExecutor::reduce(const Reduction& work) {
    if (!is_shared(work.sum)) return Executor::reduce(work);
    return tree_.reduce(work, [this](const ChunkedSum& part) { return share(part); });
}

Tally TeamExecutor::share(const ChunkedSum& work) {
    const bool again = work.revisits && work.chunks == previous_chunks_;
    for (const std::size_t fact : {work.chunks, work.width, std::size_t{again}}) witness(fact);
    const auto chunks = static_cast<std::int64_t>(work.chunks);
    ChunkDealer dealer =
        again ? ChunkDealer(link_, chunks, previous_ranges_) : ChunkDealer(link_, chunks);
    Tally ours = threads_.sum_of(work, [&] { return dealer.next(); });
    previous_chunks_ = work.chunks;
    previous_ranges_ = dealer.ranges();
    return tree_.gather(std::move(ours), [&] { dealer.serve(); });
}

void TeamExecutor::agree() {
    if (link_.size() == 1) return;
    ChunkDealer nothing(link_, 0);  // It hears a rank that has gone on to another sum.
    tree_.spread(tree_.gather({}, [&] { nothing.serve(); }));
}

}  // namespace gridmend

#include "run/team_executor.hpp"

namespace gridmend {

TeamExecutor::TeamExecutor(Transport& transport, const Team& team, ThreadExecutor& threads,
                           const StopFlag& stop)
    : link_(transport, team, stop), threads_(threads) {}

Tally TeamExecutor::sum(const ChunkedSum& work) {
    // A single chunk is done sooner by every rank than by one that then tells the rest.
    if (link_.size() == 1 || work.chunks <= 1) {
        return threads_.sum(work, [&] { link_.stop().check(); });
    }

    const bool again = work.revisits && work.chunks == previous_chunks_;
    for (const std::size_t fact : {work.chunks, work.width, std::size_t{again}}) witness(fact);
    const auto chunks = static_cast<std::int64_t>(work.chunks);
    ChunkDealer dealer =
        again ? ChunkDealer(link_, chunks, previous_ranges_) : ChunkDealer(link_, chunks);
    Tally ours = threads_.sum_of(work, [&] { return dealer.next(); });
    previous_chunks_ = work.chunks;
    previous_ranges_ = dealer.ranges();
    return combine(std::move(ours), dealer);
}

void TeamExecutor::agree() {
    if (link_.size() == 1) return;
    ChunkDealer nothing(link_, 0);
    combine({}, nothing);
}

Tally TeamExecutor::combine(Tally tally, ChunkDealer& dealer) {
    link_.stop().check();
    const std::vector<int> children = children_of(link_.position(), link_.size());
    for (std::size_t heard = 0; heard < children.size(); ++heard) {
        const Tally subtotal = await(Tag::subtotal, dealer);
        for (std::size_t i = 0; i < tally.size(); ++i) tally[i] += subtotal[i];
    }
    if (link_.position() != 0) {
        link_.send(parent_of(link_.position()), Tag::subtotal, tally);
        tally = await(Tag::total, dealer);
    }
    for (const int child : children) link_.send(child, Tag::total, tally);
    link_.flush(Tag::total);
    return tally;
}

Tally TeamExecutor::await(Tag tag, ChunkDealer& dealer) {
    for (const Backoff backoff;; backoff.pause()) {
        if (auto note = link_.receive(tag)) return std::move(note->words);
        link_.stop().check();
        dealer.serve();
    }
}

}  // namespace gridmend

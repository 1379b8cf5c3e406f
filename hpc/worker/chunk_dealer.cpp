#include "worker/chunk_dealer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace gridmend {
namespace {

constexpr double share_dealt_at_once = 0.7;
constexpr double least_grant = 0.04;       // Of a rank's fair share: it bounds the leader's work.
constexpr std::int64_t few_per_core = 4;   // With no more chunks than this, asking cannot pay.
constexpr double serving_seconds = 20e-6;  // Keeps polling cheap when chunks are tiny.

}  // namespace

ChunkDealer::ChunkDealer(TeamLink& link, std::int64_t chunks)
    : link_(link), handful_(handful(chunks, link.team().cores())) {
    const std::vector<int>& threads = link.team().threads;
    const std::int64_t cores = link.team().cores();
    const auto dealt = chunks <= few_per_core * cores
                           ? chunks
                           : static_cast<std::int64_t>(share_dealt_at_once * chunks);
    const int before = std::accumulate(threads.begin(), threads.begin() + link.position(), 0);
    hold({dealt * before / cores, dealt * (before + threads[link.position()]) / cores});
    pool_ = {dealt, chunks};
    more_ = pool_.size() > 0;
    least_per_thread_ = std::max(1.0, least_grant * chunks / cores);
}

ChunkDealer::ChunkDealer(TeamLink& link, std::int64_t chunks, const std::vector<ChunkRange>& ranges)
    : link_(link), handful_(handful(chunks, link.team().cores())) {
    for (const ChunkRange& range : ranges) hold(range);
}

ChunkRange ChunkDealer::next() {
    const std::lock_guard lock(mutex_);
    for (const Backoff backoff;; backoff.pause()) {
        link_.stop().check();
        link_.position() == 0 ? restock_leader() : restock_member();
        if (held_ > 0) break;
        if (!more_) return {};
    }
    if (current_.size() == 0) current_ = ranges_[ranges_begun_++];
    const ChunkRange range = current_.take(handful_);
    held_ -= range.size();
    return range;
}

void ChunkDealer::serve() {
    if (link_.position() != 0) return;
    while (const auto request = link_.receive(Tag::chunk_request)) {
        const double per_thread =
            std::max(least_per_thread_, 0.5 * pool_.size() / link_.team().cores());
        const ChunkRange range =
            pool_.take(std::llround(per_thread * link_.team().threads[request->from]));
        link_.send(request->from, Tag::chunk_grant,
                   std::array{range.begin, range.end, pool_.size()});
    }
    since_served_.lap();
}

void ChunkDealer::hold(ChunkRange range) {
    if (range.size() == 0) return;
    ranges_.push_back(range);
    held_ += range.size();
}

void ChunkDealer::restock_leader() {
    if (since_served_.seconds() > serving_seconds) serve();
    if (held_ == 0) hold(pool_.take(handful_));
    more_ = pool_.size() > 0;
}

void ChunkDealer::restock_member() {
    if (!more_) return;
    if (!asked_) {
        const double low = link_.team().threads[link_.position()] *
                           std::max<double>(handful_, least_per_thread_ / 2);
        if (held_ > low) return;
        link_.send(0, Tag::chunk_request, {});
        asked_ = true;
    }
    if (held_ > 0) return;
    if (const auto grant = link_.receive(Tag::chunk_grant)) {
        hold({grant->words[0], grant->words[1]});
        more_ = grant->words[2] > 0;
        asked_ = false;
    }
}

}  // namespace gridmend

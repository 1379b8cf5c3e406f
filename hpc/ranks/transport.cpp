#include "ranks/transport.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <mutex>
#include <thread>

namespace gridmend {
namespace {

using namespace std::chrono_literals;

struct Mailboxes {
    std::mutex mutex;
    std::map<std::pair<int, Tag>, std::deque<Message>> by_rank_and_tag;
};

class LocalTransport final : public Transport {
  public:
    LocalTransport(int rank, int size, std::shared_ptr<Mailboxes> boxes)
        : rank_(rank), size_(size), boxes_(std::move(boxes)) {}

    int rank() const override { return rank_; }
    int size() const override { return size_; }
    bool sending(Tag /*tag*/) override { return false; }

    void send(int to, Tag tag, std::string bytes) override {
        const std::lock_guard lock(boxes_->mutex);
        boxes_->by_rank_and_tag[{to, tag}].push_back({rank_, std::move(bytes)});
    }

    std::optional<Message> receive(Tag tag) override {
        const std::lock_guard lock(boxes_->mutex);
        auto& box = boxes_->by_rank_and_tag[{rank_, tag}];
        if (box.empty()) return std::nullopt;
        Message message = std::move(box.front());
        box.pop_front();
        return message;
    }

  private:
    int rank_;
    int size_;
    std::shared_ptr<Mailboxes> boxes_;
};

}  // namespace

Message Transport::await(Tag tag) {
    for (const Backoff backoff;; backoff.pause()) {
        if (auto message = receive(tag)) return std::move(*message);
    }
}

std::vector<std::unique_ptr<Transport>> local_ranks(int count) {
    const auto boxes = std::make_shared<Mailboxes>();
    std::vector<std::unique_ptr<Transport>> ranks(count);
    for (int rank = 0; rank < count; ++rank) {
        ranks[rank] = std::make_unique<LocalTransport>(rank, count, boxes);
    }
    return ranks;
}

std::vector<int> children_of(int position, int size) {
    std::vector<int> children;
    for (const int child : {2 * position + 1, 2 * position + 2}) {
        if (child < size) children.push_back(child);
    }
    return children;
}

void Backoff::pause() const {
    const std::chrono::nanoseconds waited = std::chrono::steady_clock::now() - start_;
    // No yield while spinning: on a crowded machine it gives up a whole time slice.
    if (waited < 200us) return;
    std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 32, 2ms));
}

}  // namespace gridmend

#include "worker/mailbox.hpp"

#include <utility>

namespace gridmend {
namespace {

using namespace std::chrono_literals;

constexpr double progress_seconds = 0.5;

}  // namespace

std::optional<std::vector<Handout>> Mailbox::take_batch() {
    std::unique_lock lock(mutex_);
    ++waiting_runners_;
    for_main_.notify_one();
    for_runners_.wait(lock, [&] { return !batches_.empty() || no_more_ || stop_.raised(); });
    --waiting_runners_;
    if (batches_.empty() || stop_.raised()) return std::nullopt;
    count_busy_time();
    ++busy_runners_;
    std::vector<Handout> batch = std::move(batches_.front());
    batches_.pop_front();
    return batch;
}

void Mailbox::end_batch() {
    const std::lock_guard lock(mutex_);
    count_busy_time();
    --busy_runners_;
    ++report_.batches_done;
}

void Mailbox::add(FinishedRecovery finished) {
    const std::lock_guard lock(mutex_);
    drop_checkpoint(finished.id);
    report_.finished.push_back(std::move(finished));
}

void Mailbox::add(UnfinishedRecovery unfinished) {
    const std::lock_guard lock(mutex_);
    drop_checkpoint(unfinished.id);
    report_.unfinished.push_back(std::move(unfinished));
}

void Mailbox::fail(const std::string& why) {
    const std::lock_guard lock(mutex_);
    if (report_.failure.empty()) report_.failure = why;
    stop_.raise();
    for_runners_.notify_all();
}

void Mailbox::close() {
    const std::lock_guard lock(mutex_);
    report_.last = true;
    for_main_.notify_one();
}

void Mailbox::accept(Orders orders) {
    const std::lock_guard lock(mutex_);
    if (orders.kind == Orders::Kind::work) {
        batches_.push_back(std::move(orders.batch));
        for_runners_.notify_one();
        return;
    }
    no_more_ = true;
    if (orders.kind == Orders::Kind::stop) stop_.raise();
    for_runners_.notify_all();
}

void Mailbox::add_signal(const std::string& name) {
    const std::lock_guard lock(mutex_);
    report_.signal = name;
}

std::optional<Report> Mailbox::take_report() {
    const std::lock_guard lock(mutex_);
    const bool results = !report_.finished.empty() || !report_.unfinished.empty();
    if (!urgent() && !results && since_report_.seconds() < progress_seconds) return std::nullopt;
    since_report_.lap();
    count_busy_time();
    report_.cost_done = cost_done_.exchange(0);
    return std::exchange(report_, {});
}

void Mailbox::rest(std::chrono::milliseconds longest) {
    std::unique_lock lock(mutex_);
    if (urgent()) return;
    for_main_.wait_for(lock, waiting_runners_ > batches_.size() ? 1ms : longest);
}

void Mailbox::drop_checkpoint(RecoveryId id) {
    std::erase_if(report_.unfinished, [&](const UnfinishedRecovery& old) { return old.id == id; });
}

bool Mailbox::urgent() const {
    return report_.batches_done > 0 || report_.last || !report_.signal.empty() ||
           !report_.failure.empty();
}

void Mailbox::count_busy_time() {
    const double seconds = since_counted_.lap();
    if (busy_runners_ > 0) report_.busy_seconds += seconds;
}

}  // namespace gridmend

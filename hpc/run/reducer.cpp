#include "run/reducer.hpp"

#include <algorithm>
#include <utility>

#include "run/stopwatch.hpp"

namespace gridmend {

// Checkpoints also arrive twice in each interval, so together the two waits lose at most one.
Reducer::Reducer(Store& store, double save_seconds)
    : store_(store), period_(save_seconds / 2), thread_([this] { run(); }) {}

void Reducer::add(std::vector<FinishedRecovery> finished,
                  std::vector<UnfinishedRecovery> unfinished) {
    if (finished.empty() && unfinished.empty()) return;
    backlog_ += finished.size();
    const std::lock_guard lock(mutex_);
    for (UnfinishedRecovery& newest : unfinished) std::swap(inbox_.unfinished[newest.id], newest);
    for (FinishedRecovery& done : finished) {
        inbox_.unfinished.erase(done.id);
        inbox_.finished.push_back(std::move(done));
    }
    arrived_.notify_one();
}

void Reducer::set_placement(const std::vector<RankPlacement>& ranks) {
    const std::lock_guard lock(mutex_);
    inbox_.ranks = ranks;
}

std::string Reducer::failure() {
    const std::lock_guard lock(mutex_);
    return failure_;
}

void Reducer::finish() {
    if (!thread_.joinable()) return;
    {
        const std::lock_guard lock(mutex_);
        inbox_.last = true;
    }
    arrived_.notify_one();
    thread_.join();
}

void Reducer::run() {
    Stopwatch since_saved;
    for (bool last = false; !last;) {
        std::unique_lock lock(mutex_);
        const std::chrono::duration<double> wait(
            std::clamp(period_ - since_saved.seconds(), 1e-3, 0.1));
        arrived_.wait_for(lock, wait, [&] {
            return inbox_.last || !inbox_.finished.empty() || !inbox_.unfinished.empty();
        });
        const Inbox inbox = std::exchange(inbox_, {});
        lock.unlock();

        last = inbox.last;
        const bool save = last || since_saved.seconds() >= period_;
        if (save) since_saved.lap();
        write(inbox, save);
        backlog_ -= inbox.finished.size();
    }
}

void Reducer::write(const Inbox& inbox, bool save) {
    try {
        if (!inbox.ranks.empty()) store_.set_placement(inbox.ranks);
        for (const auto& [id, unfinished] : inbox.unfinished) store_.add(unfinished);
        for (const FinishedRecovery& finished : inbox.finished) store_.add(finished);
        if (save) store_.save();
    } catch (const std::exception& error) {
        const std::lock_guard lock(mutex_);
        if (failure_.empty()) failure_ = error.what();
    }
}

}  // namespace gridmend

#include "reducer/reducer.hpp"

#include <algorithm>
#include <utility>

namespace gridmend {
namespace {

constexpr double share_for_showing = 0.1;  // Of the time, however large the results grow.
constexpr double most_last_seconds = 5;

}  // namespace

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

void Reducer::show_last() {
    const Stopwatch watch;
    show([&] { return watch.seconds() < most_last_seconds; });
}

void Reducer::run() {
    Stopwatch since_shown;
    for (double rest = 0; !over_;) {
        take_inbox(std::clamp(period_ - since_saved_.seconds(), 1e-3, 0.1));
        if (over_ || !is_saved_ || !store_.has_more_to_show() || since_shown.seconds() < rest)
            continue;
        since_shown.lap();
        show([&] {
            take_inbox(0);
            return !over_;
        });
        rest = since_shown.lap() * (1 / share_for_showing - 1);
    }
}

void Reducer::take_inbox(double wait_seconds) {
    std::unique_lock lock(mutex_);
    const auto has_news = [&] {
        return inbox_.last || !inbox_.finished.empty() || !inbox_.unfinished.empty();
    };
    if (wait_seconds > 0)
        arrived_.wait_for(lock, std::chrono::duration<double>(wait_seconds), has_news);
    const Inbox inbox = std::exchange(inbox_, {});
    lock.unlock();

    over_ |= inbox.last;
    const bool save = inbox.last || since_saved_.seconds() >= period_;
    if (save) since_saved_.lap();
    is_saved_ = save || (is_saved_ && inbox.finished.empty());
    write(inbox, save);
    backlog_ -= inbox.finished.size();
}

/// The pieces are what keeps the work safe, so the run goes on if this fails.
void Reducer::show(const std::function<bool()>& go_on) {
    if (!warning_.empty() || !store_.has_more_to_show()) return;
    try {
        store_.show_so_far(go_on);
    } catch (const std::exception& error) {
        warning_ = std::string("the results so far were not kept up to date: ") + error.what();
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

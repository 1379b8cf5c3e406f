#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "ranks/messages.hpp"
#include "ranks/stop.hpp"
#include "ranks/stopwatch.hpp"

namespace gridmend {

/// Where a rank's runners, which compute, meet its main thread, which talks to the master.
class Mailbox {
  public:
    const StopFlag& stop() const { return stop_; }

    // For runners.

    /// Waits for a batch. Gives nothing when there will be no more.
    std::optional<std::vector<Handout>> take_batch();
    void end_batch();

    /// How many runners have a batch in hand.
    int busy_runners() const { return busy_runners_; }

    void add(FinishedRecovery finished);
    void add(UnfinishedRecovery unfinished);
    void add_cost(double cost) { cost_done_ += cost; }

    /// Also stops the rank's other runners.
    void fail(const std::string& why);

    /// Makes the next report the last.
    void close();

    // For the main thread.

    void accept(Orders orders);
    void add_signal(const std::string& name);

    /// The next report, if one is due.
    std::optional<Report> take_report();

    /// Sleeps for `longest`, or less if the runners have news or are waiting for orders.
    void rest(std::chrono::milliseconds longest);

  private:
    void drop_checkpoint(RecoveryId id);
    bool urgent() const;
    void count_busy_time();

    StopFlag stop_;
    std::atomic<int> busy_runners_ = 0;
    std::atomic<double> cost_done_ = 0;

    std::mutex mutex_;
    std::condition_variable for_runners_;
    std::condition_variable for_main_;
    std::deque<std::vector<Handout>> batches_;
    bool no_more_ = false;
    int waiting_runners_ = 0;
    Report report_;
    Stopwatch since_report_;
    Stopwatch since_counted_;
};

}  // namespace gridmend

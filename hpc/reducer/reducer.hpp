#pragma once

#include <atomic>
#include <condition_variable>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "ranks/stopwatch.hpp"
#include "store/store.hpp"

namespace gridmend {

/// The one writer of results. It has a thread of its own, so that a slow disk does not keep the
/// master from answering workers. After a save it shows the results so far in an HDF5 file.
class Reducer {
  public:
    /// Nobody else may use `store` until `finish` returns.
    Reducer(Store& store, double save_seconds);
    ~Reducer() { finish(); }

    void add(std::vector<FinishedRecovery> finished, std::vector<UnfinishedRecovery> unfinished);
    void set_placement(const std::vector<RankPlacement>& ranks);

    /// How many finished recoveries are not in the store yet.
    std::size_t backlog() const { return backlog_; }

    /// Why the first write that failed did so; empty if none has.
    std::string failure();

    /// From now on saves at once, since the process may be about to be killed.
    void hurry() { period_ = 0.1; }

    /// Saves all that was added.
    void finish();

    // After `finish`.

    /// Brings the results so far up to date, if that is quick.
    void show_last();

    /// Why they fell behind; empty if they did not.
    const std::string& warning() const { return warning_; }

  private:
    struct Inbox {
        std::vector<FinishedRecovery> finished;
        std::map<RecoveryId, UnfinishedRecovery> unfinished;  ///< Only the newest of each.
        std::vector<RankPlacement> ranks;
        bool last = false;
    };

    void run();
    void take_inbox(double wait_seconds);
    void show(const std::function<bool()>& go_on);
    void write(const Inbox& inbox, bool save);

    Store& store_;
    std::atomic<double> period_;  ///< Seconds between saves.
    std::atomic<std::size_t> backlog_ = 0;
    std::mutex mutex_;
    std::condition_variable arrived_;
    Inbox inbox_;
    std::string failure_;

    // The thread's own.
    Stopwatch since_saved_;
    bool is_saved_ = true;  ///< Whether all finished recoveries are.
    bool over_ = false;
    std::string warning_;

    std::thread thread_;
};

}  // namespace gridmend

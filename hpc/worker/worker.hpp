#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <thread>

#include "planning/methods.hpp"
#include "ranks/transport.hpp"
#include "study/study.hpp"
#include "worker/mailbox.hpp"

namespace gridmend {

/// The worker of one rank. It computes on threads of its own, while the rank's main thread calls
/// `exchange` and `rest` in turn.
///
/// Some work, such as the `exact` method's, cannot be interrupted. A stop waits briefly for it and
/// then leaves its thread behind, so that thread shares the ownership of what it uses.
class Worker {
  public:
    /// How long a main thread sleeps when it expects no message. Waking takes time from the
    /// runners.
    static constexpr std::chrono::milliseconds nap{20};

    /// `study` is called on the worker's thread, and only if this rank is in one of the teams.
    Worker(Transport& transport, const std::vector<Team>& teams, const Methods& methods,
           std::function<Study()> study);
    ~Worker();

    /// Takes in the master's orders, and reports to it.
    void exchange();

    void rest(std::chrono::milliseconds longest);

    /// The destructor will not wait for the worker's thread.
    void leave_behind() { left_behind_ = true; }

    /// How the run ended, once rank 0 has said so.
    std::optional<Outcome> outcome() const { return outcome_; }

  private:
    Transport& transport_;
    std::shared_ptr<Mailbox> mailbox_ = std::make_shared<Mailbox>();
    std::thread thread_;
    Stopwatch since_stop_;
    bool left_behind_ = false;
    bool signal_reported_ = false;
    bool reported_last_ = false;
    std::optional<Outcome> outcome_;
};

}  // namespace gridmend

#pragma once

#include <atomic>
#include <exception>
#include <string>

namespace gridmend {

/// Abandons a decision because the run is stopping.
class Stopped : public std::exception {};

/// Set once, by any thread, and polled between chunks.
class StopFlag {
  public:
    void raise() { raised_.store(true, std::memory_order_relaxed); }
    bool raised() const { return raised_.load(std::memory_order_relaxed); }

    void check() const {
        if (raised()) throw Stopped();
    }

  private:
    std::atomic<bool> raised_ = false;
};

/// From now on USR1, TERM, INT and HUP are only noted. A second INT (Ctrl-C) ends the process.
void catch_stop_signals();

/// The name of the last signal that was noted, such as "SIGUSR1"; empty if there was none.
std::string stop_signal();

}  // namespace gridmend

#pragma once

#include <chrono>

namespace gridmend {

/// Wall time in seconds.
class Stopwatch {
  public:
    double seconds() const { return Seconds(Clock::now() - start_).count(); }

    /// The time so far; the watch starts again.
    double lap() {
        const Clock::time_point previous = start_;
        start_ = Clock::now();
        return Seconds(start_ - previous).count();
    }

  private:
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;

    Clock::time_point start_ = Clock::now();
};

}  // namespace gridmend

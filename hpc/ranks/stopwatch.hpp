#pragma once

#include <chrono>
#include <ctime>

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

/// Processor time of this thread, which other programs disturb less than wall time.
inline double thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace gridmend

#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "ranks/transport.hpp"

namespace gridmend {

/// Notices ranks that fall silent. MPI reports nothing when a host loses its power or its network,
/// so rank 0 and each other rank send one another a beat, from a thread that does nothing else.
class Watch {
  public:
    /// A rank is lost after `patience` seconds without a beat. Time for which this process itself
    /// stood still does not count, so a job may be suspended.
    Watch(Transport& transport, double patience);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    /// On rank 0, any others. On the others, rank 0 or none.
    std::vector<int> lost() const;

  private:
    void keep_watch();

    Transport& transport_;
    double patience_;
    mutable std::mutex mutex_;
    std::condition_variable wake_;
    bool over_ = false;
    std::vector<int> lost_;
    std::thread thread_;
};

/// Ends the job, since its ranks cannot close MPI together. Every rank that is left calls it.
void end_after_loss(Transport& transport, int status);

}  // namespace gridmend

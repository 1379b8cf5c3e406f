#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gridmend {

/// What a message is. Those of one tag from one rank arrive in the order in which they were sent.
enum class Tag {
    host,
    briefing,
    orders,
    report,
    chunk_request,
    chunk_grant,
    subtotal,
    total,
    beat
};

struct Message {
    int from = 0;
    std::string bytes;
};

/// Carries messages between the ranks of a run. No call waits for another rank to get to some
/// point, so whoever waits can also watch for a stop. Any thread may call it.
class Transport {
  public:
    virtual ~Transport() = default;

    virtual int rank() const = 0;
    virtual int size() const = 0;

    virtual void send(int to, Tag tag, std::string bytes) = 0;
    virtual std::optional<Message> receive(Tag tag) = 0;

    /// Whether messages of this tag are still leaving. They may need this call to move on.
    virtual bool sending(Tag tag) = 0;

    /// Has the launcher end all ranks, without waiting for any. It returns only if there is none.
    virtual void end_all(int /*status*/) {}

    /// Waits for the next message of this tag.
    Message await(Tag tag);
};

/// The ranks that a launcher started, or this process alone, without MPI, if none did. Destroying
/// it waits for the other ranks to do the same, or ends them all if an exception is the cause.
std::unique_ptr<Transport> join_ranks();

/// Ranks that are threads of this process.
std::vector<std::unique_ptr<Transport>> local_ranks(int count);

/// The positions below `position` in a binary tree of `size` that has 0 at its root.
std::vector<int> children_of(int position, int size);
inline int parent_of(int position) { return (position - 1) / 2; }

/// Paces a loop that polls. MPI's own waits spin, which would take a core from other threads; this
/// one spins only at first, and then sleeps for a small share of the time that it has waited.
class Backoff {
  public:
    void pause() const;

  private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace gridmend

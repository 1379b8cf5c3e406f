#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "crews/field.hpp"

namespace gridmend {

/// Plays a recovery in which the crew that is free first is given its next job. It belongs to one
/// thread, and can be used again and again.
class Dispatcher {
  public:
    /// `field` must outlive it.
    explicit Dispatcher(const Field& field);

    /// Each crew takes the first job of `order` that it may do. It first finishes the job that it
    /// has, unless crews may leave their work and that job is not among the first, one for each
    /// crew that is present.
    void follow(std::span<const int> order, std::span<const double> work);

    /// Each crew finishes the job that it has, and then takes `pick(crew, site, clock)`, which is
    /// -1 if nothing is left for it.
    template <class Pick>
    void follow(std::span<const double> work, Pick pick) {
        start(work, {});
        hand_out(work, pick);
    }

    bool is_taken(int job) const { return taken_[job] != 0; }

    // Of the last recovery.
    const Routes& routes() const { return routes_; }
    const std::vector<double>& days_done() const { return done_; }

  private:
    struct Free {
        double day;
        int crew;
        int site;
        double clock;

        bool operator<(const Free& other) const {
            return day != other.day ? day > other.day : crew > other.crew;
        }
    };

    /// Crews keep their jobs, or only those among `kept` if it has any.
    void start(std::span<const double> work, std::span<const int> kept);
    void give(Free& free, int job, double work);

    template <class Pick>
    void hand_out(std::span<const double> work, Pick pick) {
        while (left_ > 0 && !queue_.empty()) {
            std::pop_heap(queue_.begin(), queue_.end());
            Free& first = queue_.back();
            if (const int job = pick(first.crew, first.site, first.clock); job >= 0) {
                give(first, job, work[job]);
                std::push_heap(queue_.begin(), queue_.end());
            } else {
                queue_.pop_back();
            }
        }
    }

    const Field& field_;
    std::vector<Free> queue_;  ///< A heap.
    std::vector<char> taken_;  ///< Per job.
    std::vector<int> looked_;  ///< Per crew: none of the order's jobs before this is for it.
    int left_ = 0;
    Routes routes_;
    std::vector<double> done_;
};

/// The routes that `order` comes to, if each job takes its `work`.
Routes dispatch(const Field& field, std::span<const int> order, std::span<const double> work);

}  // namespace gridmend

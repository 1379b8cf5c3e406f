#pragma once

#include <algorithm>
#include <vector>

namespace gridmend {

/// What the chance in repair times does to the price of a delay, near one set of routes.
///
/// On mean times, a job that is done just before its place gets power costs nothing to delay. In
/// truth the place often waits for it. Simulated futures give each job's expected weight, and the
/// chance that it is the one waited for grows about exponentially as it is put off.
struct Risk {
    struct Job {
        double weight = 0;
        double day = 0;    ///< On which it is done, in those routes.
        double scale = 1;  ///< The delay that multiplies its weight by e.
    };

    std::vector<Job> jobs;  ///< Empty for no risk.

    /// Of finishing `job` on `day`, but for a constant.
    double cost(int job, double day) const {
        const double root = eighth_root(job, day), square = root * root, fourth = square * square;
        return jobs[job].weight * jobs[job].scale * fourth * fourth;
    }

    double slope(int job, double day) const {
        const double root = eighth_root(job, day), cube = root * root * root;
        return jobs[job].weight * cube * cube * root;
    }

  private:
    double eighth_root(int job, double day) const {
        return std::max(0.0, 1 + (day - jobs[job].day) / (8 * jobs[job].scale));
    }
};

}  // namespace gridmend

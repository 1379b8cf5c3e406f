#include "run/schedule.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

namespace gridmend {
namespace {

constexpr double least_cost = 1e-5;    // Even a recovery with no damage is sent and stored.
constexpr double batch_seconds = 0.2;  // Long beside the wait for the master's answer.
constexpr std::size_t batch_jobs = 256;

void sort_dearest_first(std::vector<Job>& jobs) {
    std::ranges::stable_sort(jobs, std::greater{}, &Job::cost);
}

}  // namespace

double Job::share_left(int run) const {
    const double left = run < epochs ? 1 - static_cast<double>(run) / epochs : 0;
    return left * left;
}

std::vector<Job> jobs_of(const Study& study, const Methods& methods,
                         const std::vector<int>& damaged, Shard shard) {
    using Load = std::pair<double, int>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
    for (int index = 0; index < shard.count; ++index) lightest.emplace(0, index);

    std::vector<Job> ours;
    std::vector<Job> jobs(study.cases.size());
    for (int scenario = 0; scenario < study.scenarios; ++scenario) {
        for (int index = 0; index < jobs.size(); ++index) {
            const double cost = methods.cost(study.cases[index].strategy, damaged[scenario]);
            jobs[index] = {{index, scenario}, damaged[scenario], std::max(least_cost, cost)};
        }
        sort_dearest_first(jobs);
        for (const Job& job : jobs) {
            const auto [load, index] = lightest.top();
            lightest.pop();
            lightest.emplace(load + job.cost, index);
            if (index == shard.index) ours.push_back(job);
        }
    }
    return ours;
}

double total_cost(const std::vector<Job>& jobs) {
    return std::accumulate(jobs.begin(), jobs.end(), 0.0,
                           [](double sum, const Job& job) { return sum + job.cost; });
}

JobQueue::JobQueue(std::vector<Job> jobs, int lanes)
    : jobs_(std::move(jobs)), lanes_(lanes), cost_left_(total_cost(jobs_)) {
    sort_dearest_first(jobs_);
}

std::vector<Job> JobQueue::take_batch() {
    double room = std::min(batch_seconds, cost_left_ / (4.0 * lanes_));
    std::vector<Job> batch;
    while (!empty() && batch.size() < batch_jobs && (batch.empty() || jobs_[next_].cost <= room)) {
        batch.push_back(jobs_[next_++]);
        room -= batch.back().cost;
        cost_left_ -= batch.back().cost;
    }
    return batch;
}

}  // namespace gridmend

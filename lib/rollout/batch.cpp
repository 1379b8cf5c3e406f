#include "rollout/batch.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "rollout/stages.hpp"

namespace gridmend {

namespace {

constexpr float never = std::numeric_limits<float>::infinity();

}  // namespace

Batch::Batch(const RolloutModel& model)
    : model_(model),
      positions_(model.jobs),
      reordered_(model.jobs),
      work_(model.jobs),
      scratch_(model.jobs + 1),
      queue_(stages::queue_rows(model.crews)),
      shared_queue_(queue_.size()),
      free_days_(model.jobs + model.crews),
      slots_(model.service.slots()),
      weights_(model.service.slots()) {
    std::iota(positions_.begin(), positions_.end(), 0);
    slots_[model.service.never()].fill(never);
    if (!model.field) return;
    dispatcher_ = std::make_unique<Dispatcher>(*model.field);
    lane_work_.resize(model.jobs);
}

void Batch::draw(const StreamKey& key, const Lanes<std::uint64_t>& futures) {
    stages::draw_work(key, futures, model_, work_.data());
}

void Batch::draw(const StreamKey& key, std::uint64_t first, int stride) {
    Lanes<std::uint64_t> futures;
    for (int lane = 0; lane < lanes; ++lane) futures[lane] = first + lane * stride;
    draw(key, futures);
}

const Score<Row>& Batch::follow(const RouteProgram& routes) {
    stages::follow_routes(routes, work_.data(), slots_.data());
    return score_days_done();
}

const Score<Row>& Batch::follow(std::span<const int> order) {
    if (dispatcher_) {
        for (int lane = 0; lane < lanes; ++lane) dispatch(lane, order);
        return score_days_done();
    }
    free_all_crews(queue_);
    stages::schedule(order, queue_, work_.data(), slots_.data(), free_days_.data());
    return score();
}

const Score<Row>& Batch::follow_successor(std::span<const int> order, int job) {
    reordered_[0] = job;
    std::ranges::remove_copy(order, reordered_.begin() + 1, job);
    const Row work = std::exchange(work_[job], Row{});
    follow(reordered_);
    work_[job] = work;
    return score_;
}

/// Leaving a job out changes nothing before its place in the order, so each sixteen successors go
/// on from a schedule of the earlier jobs that they share.
void Batch::follow_successors(std::span<const int> order, std::span<Score<float>> per_job) {
    free_all_crews(shared_queue_);
    free_days_[0].fill(0);  // The start of the job that is left out.
    for (Row* starts = &free_days_[1]; !order.empty();) {
        const auto left_out = order.first(std::min<std::size_t>(lanes, order.size()));
        order = order.subspan(left_out.size());
        std::ranges::copy(shared_queue_, queue_.begin());
        stages::schedule_all_but_one(left_out, queue_, work_.data(), slots_.data(), starts);
        stages::schedule(order, queue_, work_.data(), slots_.data(), starts + left_out.size() - 1);
        score();
        for (int lane = 0; lane < left_out.size(); ++lane)
            per_job[left_out[lane]] = in_lane(score_, lane);
        stages::schedule(left_out, shared_queue_, work_.data(), slots_.data(), starts);
        starts += left_out.size();
    }
}

const Score<Row>& Batch::follow_each(std::span<const Lanes<int>> orders, bool first_is_done) {
    if (dispatcher_) {
        for (int lane = 0; lane < lanes; ++lane) {
            for (int position = 0; position < model_.jobs; ++position)
                reordered_[position] = orders[position][lane];
            dispatch(lane, reordered_);
        }
        return score_days_done();
    }
    for (int position = 0; position < model_.jobs; ++position) {
        for (int lane = 0; lane < lanes; ++lane) {
            scratch_[position][lane] = work_[orders[position][lane]][lane];
        }
    }
    if (first_is_done) scratch_[0].fill(0);
    free_all_crews(queue_);
    stages::schedule(positions_, queue_, scratch_.data(), scratch_.data(), free_days_.data());
    for (int position = 0; position < model_.jobs; ++position) {
        for (int lane = 0; lane < lanes; ++lane) {
            slots_[orders[position][lane]][lane] = scratch_[position][lane];
        }
    }
    return score();
}

void Batch::weigh() { stages::add_weights(model_, slots_.data(), score_.amount, weights_.data()); }

void Batch::take_weights(std::span<double> per_job) {
    for (int job = 0; job < model_.jobs; ++job) {
        per_job[job] = std::accumulate(weights_[job].begin(), weights_[job].end(), 0.0);
        weights_[job].fill(0);
    }
}

void Batch::free_all_crews(std::vector<Row>& queue) const {
    for (int i = 0; i < queue.size(); ++i) queue[i].fill(i < model_.crews ? 0 : never);
}

const Score<Row>& Batch::score() {
    std::copy_n(queue_.begin(), model_.crews, &free_days_[model_.jobs]);
    stages::score(model_, slots_.data(), &free_days_[model_.crews - 1], scratch_.data(), score_);
    return score_;
}

void Batch::dispatch(int lane, std::span<const int> order) {
    for (int job = 0; job < model_.jobs; ++job) lane_work_[job] = work_[job][lane];
    dispatcher_->follow(order, lane_work_);
    for (int job = 0; job < model_.jobs; ++job)
        slots_[job][lane] = static_cast<float>(dispatcher_->days_done()[job]);
}

const Score<Row>& Batch::score_days_done() {
    if (model_.needs_no_events()) {
        stages::score_unsorted(model_, slots_.data(), score_);
        return score_;
    }
    free_days_[0].fill(0);
    for (int lane = 0; lane < lanes; ++lane) {
        for (int job = 0; job < model_.jobs; ++job) lane_work_[job] = slots_[job][lane];
        std::ranges::sort(lane_work_);
        for (int event = 0; event < model_.jobs; ++event)
            free_days_[event + 1][lane] = static_cast<float>(lane_work_[event]);
    }
    stages::score(model_, slots_.data(), free_days_.data(), scratch_.data(), score_);
    return score_;
}

}  // namespace gridmend

#include "rollout/batch.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "rollout/stages.hpp"

namespace gridmend {

Batch::Batch(const RolloutModel& model)
    : model_(model),
      positions_(model.jobs),
      reordered_(model.jobs),
      work_(model.jobs),
      scratch_(model.jobs + 1),
      queue_(stages::queue_rows(model.crews)),
      free_days_(model.jobs + model.crews),
      slots_(model.service.slots()),
      weights_(model.service.slots()) {
    std::iota(positions_.begin(), positions_.end(), 0);
    slots_[model.service.never()].fill(std::numeric_limits<float>::infinity());
}

void Batch::draw(const StreamKey& key, const Lanes<std::uint64_t>& futures) {
    stages::draw_work(key, futures, model_.mean_days, work_.data());
}

void Batch::draw(const StreamKey& key, std::uint64_t first, int stride) {
    Lanes<std::uint64_t> futures;
    for (int lane = 0; lane < lanes; ++lane) futures[lane] = first + lane * stride;
    draw(key, futures);
}

const Score<Row>& Batch::follow(std::span<const int> order) {
    stages::schedule(order, model_.crews, work_.data(), slots_.data(), free_days_.data(),
                     queue_.data());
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

const Score<Row>& Batch::follow_successors(std::span<const int> order, int first) {
    stages::skip_one(order, first, work_.data(), scratch_.data());
    schedule_by_position();
    stages::unskip_one(order, first, scratch_.data(), slots_.data());
    return score();
}

const Score<Row>& Batch::follow_each(std::span<const Lanes<int>> orders, bool first_is_done) {
    for (int position = 0; position < model_.jobs; ++position) {
        for (int lane = 0; lane < lanes; ++lane) {
            scratch_[position][lane] = work_[orders[position][lane]][lane];
        }
    }
    if (first_is_done) scratch_[0].fill(0);
    schedule_by_position();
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

void Batch::schedule_by_position() {
    stages::schedule(positions_, model_.crews, scratch_.data(), scratch_.data(), free_days_.data(),
                     queue_.data());
}

const Score<Row>& Batch::score() {
    stages::score(model_, slots_.data(), &free_days_[model_.crews - 1], scratch_.data(), score_);
    return score_;
}

}  // namespace gridmend

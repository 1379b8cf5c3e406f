#include "master/master.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace gridmend {
namespace {

/// Each team once for each of its runners, in rounds, so that a few tickets spread over all the
/// teams.
std::deque<std::size_t> runners_in_rounds(const std::vector<Team>& teams) {
    std::deque<std::size_t> runners;
    const int rounds = std::ranges::max(teams, {}, &Team::runners).runners;
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t team = 0; team < teams.size(); ++team) {
            if (round < teams[team].runners) runners.push_back(team);
        }
    }
    return runners;
}

}  // namespace

Master::Master(Transport& transport, std::vector<Team> teams, Agenda agenda,
               std::vector<RankPlacement> ranks, Reducer& reducer)
    : transport_(transport),
      teams_(std::move(teams)),
      wanting_(runners_in_rounds(teams_)),
      most_backlog_(256 + 2 * wanting_.size()),
      queue_(std::move(agenda.tickets), static_cast<int>(wanting_.size())),
      begun_(std::move(agenda.begun)),
      ranks_(std::move(ranks)),
      reducer_(reducer) {
    for (int rank = 0; rank < transport.size(); ++rank) ranks_at_work_.insert(rank);
    for (std::size_t team = 0; team < teams_.size(); ++team) {
        team_led_by_[teams_[team].ranks.front()] = team;
    }
    reducer_.set_placement(ranks_);
}

void Master::exchange() {
    // The count is bounded so that a flood of reports cannot keep the caller from its other duties.
    for (int count = 0; count < 4 * transport_.size(); ++count) {
        const auto message = transport_.receive(Tag::report);
        if (!message) break;
        take(message->from, decode<Report>(message->bytes));
        hand_out();
    }
    if (!reducer_.failure().empty()) stop("a failure");
    hand_out();
    if (finished() || since_placement_.seconds() > 1) {
        since_placement_.lap();
        reducer_.set_placement(ranks_);
    }
}

void Master::stop(const std::string& reason) {
    if (!stop_reason_.empty()) return;
    stop_reason_ = reason;
    reducer_.hurry();
    tell_all(Orders::Kind::stop);
}

void Master::lose(int rank) {
    ranks_at_work_.erase(rank);
    stop("a lost host");
}

void Master::take(int rank, Report report) {
    done_.recoveries += report.finished.size();
    done_.cost += report.cost_done;
    ranks_[rank].busy_seconds += report.busy_seconds;
    ranks_[rank].wall_seconds = since_start_.seconds();
    reducer_.add(std::move(report.finished), std::move(report.unfinished));

    if (const auto led = team_led_by_.find(rank); led != team_led_by_.end()) {
        wanting_.insert(wanting_.end(), report.batches_done, led->second);
    }
    if (!report.signal.empty()) stop(report.signal);
    if (!report.failure.empty() && failure_.empty()) {
        failure_ = fmt::format("rank {} on {}: {}", rank, ranks_[rank].host, report.failure);
        stop("a failure");
    }
    if (report.last) ranks_at_work_.erase(rank);
}

void Master::hand_out() {
    // Workers wait for a reducer that has fallen behind, which keeps rank 0's memory bounded.
    while (!wanting_.empty() && !queue_.empty() && stop_reason_.empty() &&
           reducer_.backlog() < most_backlog_) {
        Orders orders;
        for (const Ticket& ticket : queue_.take_batch()) {
            Handout& handout = orders.batch.emplace_back(Handout{ticket});
            if (auto saved = begun_.extract(ticket.id)) {
                handout.checkpoint = std::move(saved.mapped().checkpoint);
                handout.effort = saved.mapped().effort;
            }
        }
        const std::string bytes = encode(orders);
        for (const int rank : teams_[wanting_.front()].ranks) {
            transport_.send(rank, Tag::orders, bytes);
        }
        wanting_.pop_front();
        if (queue_.empty()) tell_all(Orders::Kind::no_more_work);
    }
}

void Master::tell_all(Orders::Kind kind) {
    const std::string bytes = encode(Orders{.kind = kind});
    for (int rank = 0; rank < transport_.size(); ++rank) transport_.send(rank, Tag::orders, bytes);
}

}  // namespace gridmend

#include "run/worker.hpp"

#include <algorithm>

#include "run/lane.hpp"

namespace gridmend {
namespace {

using namespace std::chrono_literals;

constexpr double patience_seconds = 3;

void work(Transport& transport, const Team& team, const Methods& methods, const Study& study,
          Desk& desk) {
    desk.stop().check();
    const Testbed testbed(*study.network, methods, study.seed);
    ThreadExecutor threads(team.threads[team.position_of(transport.rank())]);
    const Workshop shop{study, testbed, team, transport, threads, desk};
    if (team.lanes == 1) {
        run_lane(shop);
    } else {
        threads.in_parallel([&] { run_lane(shop); });
    }
}

}  // namespace

Worker::Worker(Transport& transport, const std::vector<Team>& teams, const Methods& methods,
               std::function<Study()> study)
    : transport_(transport) {
    const auto ours = std::ranges::find_if(
        teams, [&](const Team& team) { return team.position_of(transport.rank()) >= 0; });
    if (ours == teams.end()) {
        desk_->close();
        return;
    }
    thread_ =
        std::thread([&transport, team = *ours, methods, load = std::move(study), desk = desk_] {
            try {
                work(transport, team, methods, load(), *desk);
            } catch (const Stopped&) {
                // Nothing was begun, so there is nothing to hand in.
            } catch (const std::exception& error) {
                desk->fail(error.what());
            }
            desk->close();
        });
}

Worker::~Worker() {
    desk_->accept({.kind = Orders::Kind::stop});
    if (thread_.joinable()) left_behind_ ? thread_.detach() : thread_.join();
}

void Worker::exchange() {
    while (const auto message = transport_.receive(Tag::orders)) {
        auto orders = decode<Orders>(message->bytes);
        if (orders.kind == Orders::Kind::exit) outcome_ = orders.outcome;
        desk_->accept(std::move(orders));
    }
    if (reported_last_) return;
    if (const std::string signal = stop_signal(); !signal.empty() && !signal_reported_) {
        desk_->add_signal(signal);
        signal_reported_ = true;
    }
    if (!desk_->stop().raised()) since_stop_.lap();
    if (since_stop_.seconds() > patience_seconds) {
        left_behind_ = true;
        desk_->close();
    }
    if (const auto report = desk_->take_report()) {
        transport_.send(0, Tag::report, encode(*report));
        reported_last_ = report->last;
    }
}

void Worker::rest(std::chrono::milliseconds longest) {
    if (reported_last_) {
        std::this_thread::sleep_for(2ms);
    } else {
        desk_->rest(transport_.sending(Tag::report) ? 1ms : longest);
    }
}

}  // namespace gridmend

#include "planning/unseen/rehearsal.hpp"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "crews/fieldwork.hpp"
#include "service/dominators.hpp"

namespace gridmend {

Rehearsal::Rehearsal(const Situation& now)
    : now_(now),
      field_(now.field.value()),
      doubt_(*now.doubt),
      dominators_(dominators(now.graph)),
      lights_(now, dominators_) {}

void Rehearsal::start() {
    script_->ranking != nullptr ? static_cast<void>(picker_.emplace(*script_->ranking))
                                : picker_.reset();
    standings_.clear();
    done_.clear();
    for (const Doubt::Suspect& own : doubt_.suspects) {
        standings_.push_back(standing_of(own));
        done_.push_back(world_.work()[done_.size()] > 0 ? not_yet : 0);
    }
    broken_ = static_cast<int>(std::ranges::count(done_, not_yet));
    is_taken_.assign(done_.size(), 0);
    lights_.start(world_.work());
    hear_news();

    workers_.clear();
    events_.clear();
    idle_.clear();
    for (const auto* team : {&field_.crews, &field_.scouts}) {
        for (const Field::Crew& crew : *team) workers_.push_back({&crew, crew.clock});
    }
    // Those who set out now do so before anyone can pick their jobs.
    for (int worker = 0; worker < workers_.size(); ++worker) {
        const Field::Crew& crew = *workers_[worker].crew;
        const double day = crew.hours.day_beginning(crew.clock);
        const int job = crew.job >= 0 || day <= Hours::slack ? next_on_route(worker) : -1;
        job >= 0 ? send(worker, job) : wake_at(std::max(day, 0.0), worker);
    }
}

void Rehearsal::play(const Script& script) {
    script_ = &script;
    start();
    double day = 0;
    while (!is_over() && !events_.empty()) {
        std::ranges::pop_heap(events_, std::greater());
        const int worker = events_.back().second;
        day = std::max(day, events_.back().first);
        events_.pop_back();
        if (std::exchange(workers_[worker].is_busy, false)) finish(worker, day);
        const int job = pick(worker);
        job >= 0 ? send(worker, job) : idle_.push_back(worker);
    }
    std::ranges::replace(done_, not_yet, day);
}

bool Rehearsal::is_over() const {
    return now_.graph.is_rationed() ? broken_ == 0 : !lights_.is_anyone_dark();
}

double Rehearsal::cost() const {
    const DamageGraph& graph = now_.graph;
    if (now_.objective.kind == Objective::Kind::threshold)
        return measure(graph, done_, now_.objective.share).days_to_threshold;
    return (graph.is_rationed() ? measure(graph, done_, 1).outage : lights_.outage()) /
           graph.total_demand();
}

int Rehearsal::site_of(int worker) const {
    return workers_[worker].at >= 0 ? workers_[worker].at : field_.start_of(worker);
}

/// A suspect that another is inspecting is left for later.
int Rehearsal::next_on_route(int worker) {
    if (worker >= script_->routes.size()) return -1;
    const std::vector<int>& route = script_->routes[worker];
    const auto is_needless = [&](int job) {
        return standings_[job] == Standing::gone ||
               (is_scout(worker) && (standings_[job] == Standing::found || is_taken_[job] != 0));
    };
    std::size_t& next = workers_[worker].next;
    while (next < route.size() && is_needless(route[next])) ++next;
    for (std::size_t place = next; place < route.size(); ++place) {
        const int job = route[place];
        if (is_needless(job) || is_taken_[job] != 0) continue;
        if (picker_) next = place + 1;
        return job;
    }
    return -1;
}

int Rehearsal::pick(int worker) {
    const int at = workers_[worker].at;
    const bool has_found = at >= 0 && standings_[at] == Standing::found && is_taken_[at] == 0;
    if (has_found && !picker_ && !is_scout(worker)) return at;
    if (const int job = next_on_route(worker); job >= 0 || !picker_) return job;
    if (!is_scout(worker))
        return picker_->for_crew(worker, site_of(worker), workers_[worker].clock);
    return picker_->for_scout(worker - static_cast<int>(field_.crews.size()), at,
                              [](int /*job*/, double /*days*/) { return true; });
}

void Rehearsal::send(int worker, int job) {
    Worker& own = workers_[worker];
    if (standings_[job] == Standing::at_edge && !is_scout(worker) && lights_.proves_damage(job))
        standings_[job] = Standing::found;
    own.repairs = standings_[job] == Standing::found;
    own.clock = is_scout(worker)
                    ? own.clock + scout_trip(field_, worker - static_cast<int>(field_.crews.size()),
                                             own.at, job)
                    : field_.clock_to_begin(worker, site_of(worker), own.clock, job);
    own.clock +=
        own.crew->slowness * (own.repairs ? world_.work()[job] : doubt_.suspects[job].inspect_days);
    own.at = job;
    own.is_busy = true;
    is_taken_[job] = 1;
    if (picker_) picker_->set(job, Standing::gone);
    wake_at(own.crew->hours.day_ending(own.clock), worker);
}

void Rehearsal::finish(int worker, double day) {
    const int job = workers_[worker].at;
    is_taken_[job] = 0;
    if (done_[job] == not_yet && !workers_[worker].repairs) {
        if (standings_[job] != Standing::gone) set(job, Standing::found);
        // They wake after this worker has had its pick.
        for (const int other : std::exchange(idle_, {})) {
            Worker& own = workers_[other];
            own.clock = std::max(own.clock, own.crew->hours.clock_at(day));
            wake_at(day, other);
        }
        return;
    }
    if (done_[job] == not_yet) {
        done_[job] = day;
        --broken_;
    }
    set(job, Standing::gone);
    lights_.mend(job, day);
    hear_news();
}

void Rehearsal::wake_at(double day, int worker) {
    events_.emplace_back(day, worker);
    std::ranges::push_heap(events_, std::greater());
}

void Rehearsal::set(int job, Standing standing) {
    standings_[job] = standing;
    if (picker_ && is_taken_[job] == 0) picker_->set(job, standing);
}

void Rehearsal::hear_news() {
    for (const int job : lights_.reached) {
        if (standings_[job] == Standing::doubted) set(job, Standing::at_edge);
    }
    for (const int job : lights_.cleared) set(job, Standing::gone);
    lights_.reached.clear();
    lights_.cleared.clear();
}

}  // namespace gridmend

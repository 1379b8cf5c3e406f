#include "planning/unseen/lights.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "knowledge/doubt.hpp"

namespace gridmend {

Lights::Lights(const Situation& now, const Forest& dominators)
    : graph_(now.graph),
      watched_(now.doubt->watched),
      dominators_(dominators),
      reach_(now.graph),
      has_circle_(may_have_a_circle(now.graph)),
      is_needy_(graph_.vertices()) {
    for (const DamageGraph::Need& need : graph_.needs()) is_needy_[need.vertex] = 1;
    for (int vertex = 0; vertex < graph_.vertices(); ++vertex)
        loads_ += graph_.demand(vertex) > 0 ? 1 : 0;
}

void Lights::start(std::span<const double> work) {
    for (std::vector<char>* flags : {&broken_, &lit_, &is_known_lit_})
        flags->assign(graph_.vertices(), 0);
    is_sound_.assign(graph_.vertices(), 1);
    for (int job = 0; job < graph_.jobs(); ++job) {
        broken_[job] = work[job] > 0 ? 1 : 0;
        is_sound_[job] = 0;
    }
    dark_ = loads_;
    outage_ = 0;
    cleared.clear();
    reached.clear();
    know_lit(graph_.supply());
    graph_.needs().empty() ? light_from(graph_.supply(), 0) : light_by_needs(0);
    conclude();
}

void Lights::mend(int job, double day) {
    const auto is_beside = [&](const std::vector<char>& flags) {
        return std::ranges::any_of(graph_.neighbours(job),
                                   [&](int next) { return flags[next] != 0; });
    };
    is_sound_[job] = 1;
    if (std::exchange(broken_[job], 0) != 0 && (has_circle_ || is_beside(lit_)))
        graph_.needs().empty() ? light_from(job, day) : light_by_needs(day);
    if (passes_power(job) && is_beside(is_known_lit_)) know_lit(job);
    conclude();
}

void Lights::turn_on(int vertex, double day) {
    lit_[vertex] = 1;
    dark_ -= graph_.demand(vertex) > 0 ? 1 : 0;
    outage_ += graph_.demand(vertex) * day;
    if (watched_[vertex] != 0) know_lit(vertex);
}

void Lights::light_from(int vertex, double day) {
    turn_on(vertex, day);
    for (open_.assign(1, vertex); !open_.empty();) {
        const int from = open_.back();
        open_.pop_back();
        for (const int next : graph_.neighbours(from)) {
            if (lit_[next] != 0 || broken_[next] != 0) continue;
            turn_on(next, day);
            open_.push_back(next);
        }
    }
}

void Lights::light_by_needs(double day) {
    const std::vector<char>& served = reach_.served(broken_);
    for (int vertex = 0; vertex < served.size(); ++vertex) {
        if (served[vertex] != 0 && lit_[vertex] == 0) turn_on(vertex, day);
    }
}

/// So is all that its power must have come through.
void Lights::know_lit(int vertex) {
    for (; vertex >= 0 && is_known_lit_[vertex] == 0; vertex = dominators_.parent[vertex]) {
        is_known_lit_[vertex] = 1;
        if (std::exchange(is_sound_[vertex], 1) == 0) cleared.push_back(vertex);
        to_conclude_.push_back(vertex);
    }
}

void Lights::conclude() {
    const auto is_known_lit = [&](int vertex) { return is_known_lit_[vertex] != 0; };
    while (!to_conclude_.empty()) {
        const int vertex = to_conclude_.back();
        to_conclude_.pop_back();
        for (const int next : graph_.neighbours(vertex)) {
            if (passes_power(next)) know_lit(next);
            if (is_sound_[next] != 0) continue;
            const bool is_spare = graph_.is_plain() && graph_.demand(next) <= 0 &&
                                  std::ranges::all_of(graph_.neighbours(next), is_known_lit);
            (is_spare ? cleared : reached).push_back(next);
        }
    }
}

bool Lights::proves_damage(int job) {
    constexpr std::size_t most_looked_at = 64;
    if (is_needy_[job] != 0) return false;
    open_.assign(1, job);
    for (std::size_t next = 0; next < std::min(open_.size(), most_looked_at); ++next) {
        const int vertex = open_[next];
        if (watched_[vertex] != 0 && lit_[vertex] == 0) return true;
        for (const int other : graph_.neighbours(vertex)) {
            if (passes_power(other) && is_known_lit_[other] == 0 &&
                std::ranges::count(open_, other) == 0)
                open_.push_back(other);
        }
    }
    return false;
}

}  // namespace gridmend

#include "recovery/fieldwork.hpp"

#include <algorithm>
#include <span>

namespace gridmend {

namespace {

void assign_crews(Checkpoint& state) {
    const std::span chosen(state.order.data(),
                           std::min(state.open_shift.size(), state.order.size()));
    std::vector<bool> waiting(state.work_left.size());
    for (const int component : chosen) waiting[component] = true;
    for (int& shift : state.open_shift) {
        if (shift < 0) continue;
        if (waiting[state.shifts[shift].component]) {
            waiting[state.shifts[shift].component] = false;
        } else {
            shift = -1;
            ++state.moves;
        }
    }
    int crew = 0;
    for (const int component : chosen) {
        if (!waiting[component]) continue;
        while (state.open_shift[crew] >= 0) ++crew;
        state.open_shift[crew] = static_cast<int>(state.shifts.size());
        state.shifts.push_back({component, crew, state.day, state.day});
    }
}

}  // namespace

Checkpoint start_recovery(const Scenario& scenario, int crews) {
    Checkpoint state;
    state.work_left = scenario.work;
    state.repaired_at.assign(scenario.work.size(), 0);
    state.open_shift.assign(crews, -1);
    return state;
}

std::vector<int> components_in_hand(const Checkpoint& state) {
    std::vector<int> components;
    for (const int shift : state.open_shift) {
        if (shift >= 0) components.push_back(state.shifts[shift].component);
    }
    return components;
}

void work_until_next_repair(Checkpoint& state) {
    assign_crews(state);
    const std::vector<int> in_hand = components_in_hand(state);
    const int repaired =
        *std::ranges::min_element(in_hand, {}, [&](int c) { return state.work_left[c]; });
    const double days = state.work_left[repaired];
    state.day += days;
    for (int& open : state.open_shift) {
        if (open < 0) continue;
        Shift& shift = state.shifts[open];
        shift.end = state.day;
        state.work_left[shift.component] -= days;
        if (shift.component == repaired) open = -1;
    }
    state.repaired_at[repaired] = state.day;
    state.order.erase(std::ranges::find(state.order, repaired));
    ++state.epoch;
}

}  // namespace gridmend

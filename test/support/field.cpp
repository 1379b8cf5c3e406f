#include "support/field.hpp"

#include <array>

#include "common/random.hpp"
#include "hazard/hazard.hpp"
#include "network/places.hpp"

namespace gridmend::test {

std::shared_ptr<const Roster> random_roster(std::uint64_t seed, const Network& network, int crews,
                                            bool plain) {
    RandomStream random({seed}, 77);
    const int places = Places(network).count();
    Ways ways{.vertices = places, .as_listed = true};
    for (int from = 0; from < places; ++from) {
        ways.access.push_back({from});
        for (int to = 0; to < from; ++to) {
            const double days = 0.4 * random.uniform();
            ways.ways.push_back({from, to, days});
            ways.ways.push_back({to, from, plain ? days : days + 0.1 * random.uniform()});
        }
    }
    Roster roster{.trades = {"line", "cable"},
                  .trips = trips_along(std::move(ways)),
                  .start = plain ? 0 : random.uniform()};
    for (int number = 0; number < crews; ++number) {
        RosteredCrew& crew = roster.crews.emplace_back(
            RosteredCrew{std::to_string(number), static_cast<int>(random.below(2))});
        if (plain) continue;
        if (number > 0) crew.trade = std::array{"line", "cable", "line+cable"}[random.below(3)];
        if (random.below(3) == 0) crew.from_day = 2 * random.uniform();
        if (random.below(3) > 0) crew.hours = {random.uniform(), 0.3 + 0.6 * random.uniform()};
        crew.pace = std::array{1.0, 0.5, 1.5}[random.below(3)];
    }
    return std::make_shared<const Roster>(std::move(roster));
}

Scenario field_scenario(const Damage& damage, const WorkLaw& law, bool terms, std::uint32_t index) {
    Kinds kinds;
    std::vector<DamageRow> rows;
    for (int component = 0; component < damage.mean_days.size(); ++component) {
        const double days = damage.mean_days[component];
        if (days == 0) continue;
        kinds[damage.network.component_kind(component)].laws.fill(law);
        DamageRow& row = rows.emplace_back(DamageRow{component, DamageState::minor, days});
        if (terms) row.trade = std::array{"", "line", "cable"}[component % 3];
        if (terms && component % 5 == 1) row.ready_day = 0.1 * (component % 17);
        if (component % 4 == 2) row.worked_days = 0.6 * days;
    }
    return ObservedHazard(rows, damage.network, kinds).scenario(1, index);
}

}  // namespace gridmend::test

#include "hazard/hazard.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "work/law.hpp"

namespace gridmend {

Scenario Hazard::scenario(std::uint64_t seed, std::uint32_t index) const {
    const StreamKey key{seed, Purpose::work, index};
    Scenario scenario = damage(key.with(Purpose::damage));
    scenario.index = index;
    scenario.work = scenario.mean_days;
    for (std::size_t component = 0; component < scenario.work.size(); ++component) {
        double& work = scenario.work[component];
        if (work > 0) work *= WorkLaw().quantile(RandomStream(key, component).uniform());
    }
    return scenario;
}

ShakingHazard::ShakingHazard(Shaking shaking, const Network& network, const Kinds& kinds)
    : shaking_(std::move(shaking)) {
    std::vector<std::string> names;
    for (const auto& [name, kind] : kinds) {
        if (!kind.fragility) continue;
        names.push_back(name);
        kinds_.push_back(kind);
    }
    for (int component = 0; component < network.components().size(); ++component) {
        const std::string& name = network.component_kind(component);
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) {
            throw InputError(fmt::format(
                "component {} is of kind {}, which has no fragility; give it one under [kinds]{}",
                quote(network.component_id(component)), quote(name), suggestion(name, names)));
        }
        kind_of_.push_back(static_cast<int>(found - names.begin()));
    }
}

Scenario ShakingHazard::damage(const StreamKey& key) const {
    const std::vector<double> ln_pga = shaking_.sample(key);
    RandomStream random(key, 0);
    Scenario scenario;
    for (std::size_t component = 0; component < kind_of_.size(); ++component) {
        const ComponentKind& kind = kinds_[kind_of_[component]];
        const DamageState state = kind.fragility.value().state(ln_pga[component], random.uniform());
        scenario.damage.push_back(state);
        scenario.mean_days.push_back(kind.mean_days(state));
    }
    return scenario;
}

ObservedHazard::ObservedHazard(const std::vector<DamageRow>& rows, const Network& network,
                               const Kinds& kinds) {
    const std::size_t components = network.components().size();
    observed_.damage.resize(components);
    observed_.mean_days.resize(components);
    for (const DamageRow& row : rows) {
        if (row.state == DamageState::undamaged) continue;
        const std::string& name = network.component_kind(row.component);
        if (!row.days && !kinds.contains(name)) {
            throw InputError(row.where,
                             fmt::format("{} is of kind {}, which has no repair times; give its "
                                         "expected work in a \"days\" column",
                                         quote(network.component_id(row.component)), quote(name)));
        }
        observed_.damage[row.component] = row.state;
        observed_.mean_days[row.component] =
            row.days ? *row.days : kinds.at(name).mean_days(row.state);
        if (!row.in_progress) continue;
        observed_.in_progress.resize(components);
        observed_.in_progress[row.component] = true;
    }
}

}  // namespace gridmend

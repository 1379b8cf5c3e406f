#include "hazard/kinds.hpp"

namespace gridmend {

Kinds built_in_kinds() {
    const auto kind = [classes = hazus_classes()](const std::string& name, const PerState& days) {
        return ComponentKind{classes.at(name), days, name};
    };
    // HAZUS has no class for transmission lines, so they take that of distribution circuits.
    return {
        {"substation", kind("EP.S.L.U", {1, 3, 7, 30})},
        {"transmission", kind("EP.C.U", {0.5, 1, 1, 2})},
        {"distribution", kind("EP.C.U", {0.5, 1, 1, 1})},
    };
}

void take_hazus_times(ComponentKind& kind, const WorkSettings& work) {
    const std::optional<RepairTimes> times = hazus_restoration(kind.fragility_class);
    if (!work.hazus_times || !times) return;
    kind.days = times->days;
    if (work.spread) return;
    PerState& spread = kind.spread.emplace();
    for (int state = 0; state < spread.size(); ++state)
        spread[state] = times->deviation[state] / times->days[state];
}

void settle_kinds(Kinds& kinds, const Network& network, const WorkSettings& work,
                  std::vector<std::string>& warnings) {
    for (int component = 0; component < network.components().size(); ++component) {
        kinds.try_emplace(network.component_kind(component));
    }
    bool spread_given = work.spread.has_value();
    bool law_given = work.law || work.hazus_times;
    for (auto& [name, kind] : kinds) {
        spread_given |= kind.spread.has_value();
        law_given |= kind.law.has_value();
        for (int state = 0; state < kind.laws.size(); ++state) {
            kind.laws[state] = {kind.law.value_or(work.law_in_effect()),
                                kind.spread ? (*kind.spread)[state]
                                            : work.spread.value_or(WorkSettings::usual_spread)};
        }
    }
    if (!spread_given || law_given) return;
    warnings.emplace_back(
        "a spread changes nothing under the exponential law; choose lognormal, gamma or weibull");
}

}  // namespace gridmend

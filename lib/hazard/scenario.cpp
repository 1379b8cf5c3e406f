#include "hazard/scenario.hpp"

#include <algorithm>

namespace gridmend {

void Scenario::set_law(int component, const WorkLaw& law, double worked_days) {
    if (law.kind() == WorkLaw::Kind::exponential) return;
    laws.resize(mean_days.size());
    worked.resize(mean_days.size());
    laws[component] = law;
    worked[component] = worked_days;
}

int Scenario::damaged() const {
    return static_cast<int>(std::ranges::count_if(mean_days, [](double days) { return days > 0; }));
}

Workload Scenario::workload() const {
    if (laws.empty()) return {damaged(), Workload::Chance::memoryless};
    for (int component = 0; component < laws.size(); ++component) {
        if (mean_days[component] > 0 && laws[component].spread() > 0)
            return {damaged(), Workload::Chance::other};
    }
    return {damaged(), Workload::Chance::none};
}

const JobTerms& Scenario::terms_of(int component) const {
    static const JobTerms none;
    return terms ? (*terms)[component] : none;
}

}  // namespace gridmend

#include "crews/crews.hpp"

#include "crews/pool.hpp"
#include "crews/rostered.hpp"

namespace gridmend {

std::unique_ptr<Crews> make_crews(const CrewSettings& settings, const Scenario& scenario,
                                  const Network& network) {
    if (settings.roster) return std::make_unique<RosteredCrews>(settings, scenario, network);
    return std::make_unique<CrewPool>(settings, scenario);
}

}  // namespace gridmend

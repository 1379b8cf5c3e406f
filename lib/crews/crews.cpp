#include "crews/crews.hpp"

#include "crews/pool.hpp"

namespace gridmend {

std::unique_ptr<Crews> make_crews(const CrewSettings& settings, const Scenario& scenario) {
    return std::make_unique<CrewPool>(settings, scenario);
}

}  // namespace gridmend

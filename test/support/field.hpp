#pragma once

#include "crews/roster.hpp"
#include "support/damage.hpp"

namespace gridmend::test {

/// A seeded roster for a network's places, with trips that differ each way and need not be direct.
/// Unless it is `plain`, crews differ in their trades, hours, pace and day of arrival. The first
/// may do any job.
std::shared_ptr<const Roster> random_roster(std::uint64_t seed, const Network& network, int crews,
                                            bool plain = false);

/// The damage with one draw of its work under `law`. Some of it has been worked on. With `terms`,
/// some jobs need a trade or wait for parts.
Scenario field_scenario(const Damage& damage, const WorkLaw& law, bool terms,
                        std::uint32_t index = 0);

}  // namespace gridmend::test

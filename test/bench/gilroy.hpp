#pragma once

#include "support/damage.hpp"

namespace gridmend::bench {

inline constexpr int paper_crews = 29;

/// The first scenario of the quick-start study that damages 196 components, the paper's average.
const test::Damage& gilroy();

/// The same, with all but a seeded choice of `jobs` repaired.
DamageGraph gilroy_with(int jobs);

}  // namespace gridmend::bench

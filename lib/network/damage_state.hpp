#pragma once

#include <array>
#include <cstdint>

namespace gridmend {

enum class DamageState : std::uint8_t { undamaged, minor, moderate, extensive, complete };

/// A value for each of minor, moderate, extensive and complete damage.
using PerState = std::array<double, 4>;

}  // namespace gridmend

#pragma once

#include <optional>
#include <string_view>

namespace gridmend {

/// Kilometres in a unit of length, named in lower case: km, m, cm, mm, mi, kft, ft or in, or
/// spelled out.
std::optional<double> km_per(std::string_view unit);

}  // namespace gridmend

#pragma once

#include <functional>
#include <string_view>

namespace gridmend {

/// A test of names by BatchEdit's regular expression, which ignores case and is not anchored.
/// Throws InputError, with no place, for one that is malformed or could take very long.
std::function<bool(std::string_view)> name_pattern(std::string_view expression);

}  // namespace gridmend

#pragma once

#include <string>
#include <string_view>

namespace gridmend {

/// XXH64 as 16 hexadecimal digits. It tells files apart; it is no defence against forgery.
std::string hash(std::string_view bytes);

}  // namespace gridmend

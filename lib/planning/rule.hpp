#pragma once

#include <string>

namespace gridmend {

struct Rule {
    std::string name;
};

}  // namespace gridmend

#include "rollout/instruction_set.hpp"

#include <hwy/highway.h>

#include <stdexcept>

namespace gridmend {

namespace {

std::string name_of(std::int64_t target) {
    if (target == HWY_AVX3) return "AVX-512";
    return target == HWY_AVX2 ? "AVX2" : "portable";
}

/// As found on first use, because Highway hides the others once one is chosen.
const std::vector<std::int64_t>& targets() {
    static const std::vector<std::int64_t> found = hwy::SupportedAndGeneratedTargets();
    return found;
}

}  // namespace

std::string instruction_set() { return name_of(hwy::SupportedAndGeneratedTargets().front()); }

std::vector<std::string> instruction_sets() {
    std::vector<std::string> names;
    for (const std::int64_t target : targets()) names.push_back(name_of(target));
    return names;
}

void use_instruction_set(std::string_view name) {
    for (const std::int64_t target : targets()) {
        if (name_of(target) == name) return hwy::SetSupportedTargetsForTest(target);
    }
    throw std::invalid_argument("this machine cannot run " + std::string(name));
}

}  // namespace gridmend

#include "rollout/instruction_set.hpp"

#include <hwy/highway.h>
#include <hwy/targets.h>

#include <algorithm>
#include <stdexcept>

namespace gridmend {

namespace {

/// As found on first use, because Highway hides the others once one is chosen.
const std::vector<std::int64_t>& targets() {
    static const std::vector<std::int64_t> found = hwy::SupportedAndGeneratedTargets();
    return found;
}

}  // namespace

std::string instruction_set_of(std::int64_t target) {
    // Highway gives better targets lower bits, and all below AVX3 are its successors.
    if (target <= HWY_AVX3) return "AVX-512";
    if (target == HWY_EMU128 || target == HWY_SCALAR) return "portable";
    const std::string name = hwy::TargetName(target);
    return name.starts_with("NEON") ? "NEON" : name;
}

std::string instruction_set() {
    return instruction_set_of(hwy::SupportedAndGeneratedTargets().front());
}

std::vector<std::string> instruction_sets() {
    std::vector<std::string> names;
    for (const std::int64_t target : targets()) names.push_back(instruction_set_of(target));
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

void use_instruction_set(std::string_view name) {
    for (const std::int64_t target : targets()) {
        if (instruction_set_of(target) == name) return hwy::SetSupportedTargetsForTest(target);
    }
    throw std::invalid_argument("this machine cannot run " + std::string(name));
}

}  // namespace gridmend

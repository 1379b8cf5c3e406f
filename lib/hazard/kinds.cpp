#include "hazard/kinds.hpp"

namespace gridmend {

Kinds built_in_kinds() {
    const auto kind = [classes = hazus_classes()](const std::string& name, const PerState& days) {
        return ComponentKind{classes.at(name), days, name};
    };
    // HAZUS has no class for transmission lines, so they take that of distribution circuits.
    return {
        {"substation", kind("EP.S.L.U", {1, 3, 7, 30})},
        {"transmission", kind("EP.C.U", {0.5, 1, 1, 2})},
        {"distribution", kind("EP.C.U", {0.5, 1, 1, 1})},
    };
}

}  // namespace gridmend

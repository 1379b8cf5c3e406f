#include "hazard/hazus.hpp"

#include "formats/text.hpp"

namespace gridmend {

FragilityClasses hazus_classes() {
    // Substations (S) of low, medium and high voltage, distribution circuits (C), and small and
    // larger generating plants (G), each anchored (A) or unanchored (U).
    return {
        {"EP.S.L.A", {{0.15, 0.29, 0.45, 0.90}, {0.70, 0.55, 0.45, 0.45}}},
        {"EP.S.L.U", {{0.13, 0.26, 0.34, 0.74}, {0.65, 0.50, 0.40, 0.40}}},
        {"EP.S.M.A", {{0.15, 0.25, 0.35, 0.70}, {0.60, 0.50, 0.40, 0.40}}},
        {"EP.S.M.U", {{0.10, 0.20, 0.30, 0.50}, {0.60, 0.50, 0.40, 0.40}}},
        {"EP.S.H.A", {{0.11, 0.15, 0.20, 0.47}, {0.50, 0.45, 0.35, 0.40}}},
        {"EP.S.H.U", {{0.09, 0.13, 0.17, 0.38}, {0.50, 0.40, 0.35, 0.35}}},
        {"EP.C.A", {{0.28, 0.40, 0.72, 1.10}, {0.30, 0.20, 0.15, 0.15}}},
        {"EP.C.U", {{0.24, 0.33, 0.58, 0.89}, {0.25, 0.20, 0.15, 0.15}}},
        {"EP.G.S.A", {{0.10, 0.21, 0.48, 0.78}, {0.55, 0.55, 0.50, 0.50}}},
        {"EP.G.S.U", {{0.10, 0.17, 0.42, 0.58}, {0.50, 0.50, 0.50, 0.55}}},
        {"EP.G.ML.A", {{0.10, 0.25, 0.52, 0.92}, {0.60, 0.60, 0.55, 0.55}}},
        {"EP.G.ML.U", {{0.10, 0.22, 0.49, 0.79}, {0.60, 0.55, 0.50, 0.50}}},
    };
}

std::optional<RepairTimes> hazus_restoration(const std::string& name) {
    if (matches_wildcard("EP.S.*", name)) return {{{1, 3, 7, 30}, {0.5, 1.5, 3.5, 15}}};
    if (matches_wildcard("EP.C.*", name)) return {{{0.3, 1, 3, 7}, {0.2, 0.5, 1.5, 3}}};
    if (matches_wildcard("EP.G.*", name)) return {{{0.5, 3.6, 22, 65}, {0.1, 3.6, 21, 30}}};
    return std::nullopt;
}

}  // namespace gridmend

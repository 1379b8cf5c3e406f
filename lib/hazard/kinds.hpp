#pragma once

#include <map>
#include <optional>
#include <string>

#include "hazard/hazus.hpp"

namespace gridmend {

/// How the components of one kind break, and how long they take to mend.
struct ComponentKind {
    std::optional<Fragility> fragility;  ///< Observed damage needs none.
    PerState days{};                     ///< Expected work.
    std::string fragility_class;         ///< Where the curves are from, if they have a name.

    double mean_days(DamageState state) const {
        return state == DamageState::undamaged ? 0 : days[static_cast<int>(state) - 1];
    }
};

using Kinds = std::map<std::string, ComponentKind>;

/// Substation, transmission and distribution, with HAZUS curves and the paper's Table I.
Kinds built_in_kinds();

}  // namespace gridmend

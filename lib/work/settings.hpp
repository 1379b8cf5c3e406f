#pragma once

#include <optional>

#include "work/law.hpp"

namespace gridmend {

/// The study file's [work]: what holds for the kinds that say nothing of their own.
struct WorkSettings {
    static constexpr double usual_spread = 0.5;

    std::optional<WorkLaw::Kind> law;
    std::optional<double> spread;
    bool hazus_times = false;  ///< HAZUS's means and deviations, in place of the paper's means.

    WorkLaw::Kind law_in_effect() const {
        return law.value_or(hazus_times ? WorkLaw::Kind::lognormal : WorkLaw::Kind::exponential);
    }
};

}  // namespace gridmend

#pragma once

#include "crews/settings.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"
#include "hazard/scenario.hpp"
#include "network/network.hpp"

namespace gridmend {

/// What a roster is made from. A path is empty if it is not given.
struct RosterSources {
    static constexpr double usual_road_kmh = 40;

    std::filesystem::path crews;
    std::filesystem::path travel;
    std::filesystem::path roads;
    std::optional<double> speed_kmh;  ///< Along straight lines, or on roads with none of their own.
    double start = 0;                 ///< The time of day at day 0, in days.
    ClockChange change;

    bool has_trips() const { return !travel.empty() || !roads.empty() || speed_kmh; }

    /// Whether they ask for more than the paper's pool.
    bool any() const { return !crews.empty() || has_trips(); }
};

/// `jobs` are the components that may need a crew. A crew with no place starts at the network's
/// first source. Throws InputError.
std::shared_ptr<const Roster> load_roster(InputFiles& files, const RosterSources& sources,
                                          const Network& network, const std::vector<int>& jobs,
                                          Notes& notes);

/// Gives a pool a roster of equal crews if `scenario` has parts to wait for, which a pool cannot
/// do. Notes what the crews make no use of.
void fit_to_damage(CrewSettings& crews, const Scenario& scenario, Notes& notes);

}  // namespace gridmend

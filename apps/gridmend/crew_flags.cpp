#include "gridmend/crew_flags.hpp"

#include "formats/crews/time_of_day.hpp"
#include "formats/limits.hpp"
#include "network/damage_graph.hpp"

namespace gridmend {

void CrewFlags::add_to(std::vector<Option>& options) {
    const std::string group = "Crews";
    options.insert(
        options.end(),
        {{"--crews", &count_, "N", "The number of crews, if they are all alike", false, group},
         {"--roster", &roster_, "FILE", "Or a table of them: id, at, trade, from_day, hours, pace",
          false, group},
         {"--travel", &travel_, "FILE", "A table of trips: from, to, hours", false, group},
         {"--speed-kmh", &speed_kmh_, "V",
          "Trips along straight lines, or on roads with no speed of their own", false, group},
         {"--roads", &roads_, "FILE", "Trips along the lines of a GIS file", false, group},
         {"--now", &now_, "TIME", "The date and time, as in 2026-01-17T14:30 (default: midnight)",
          false, group},
         {"--preempt", &preempt_, "",
          "Crews may leave unfinished work (default with no roster or trips)", false, group},
         {"--no-preempt", &no_preempt_, "", "Crews finish what they start", false, group}});
}

RosterSources CrewFlags::sources() const {
    try {
        return {roster_, travel_, roads_, speed_kmh_, now_.empty() ? 0 : time_of_start(now_)};
    } catch (const InputError& error) {
        throw InputError(std::string("--now ") + error.what());
    }
}

void CrewFlags::check() const {
    require(count_ || !sources().crews.empty(), "--crews is required, or else --roster");
    require(!count_ || sources().crews.empty(), "--crews cannot go with --roster");
    require(count_.value_or(1) >= 1, "--crews must be at least 1");
    require(travel_.empty() || (roads_.empty() && !speed_kmh_),
            "--travel cannot go with --roads or --speed-kmh");
    require(speed_kmh_.value_or(1) >= 0.01 && speed_kmh_.value_or(1) <= 1e4,
            "--speed-kmh must be from 0.01 to 1e4");
    require(!preempt_ || !no_preempt_, "--preempt cannot go with --no-preempt");
}

CrewSettings CrewFlags::load(InputFiles& files, const Network& network, const Scenario& scenario,
                             Notes& notes) const {
    CrewSettings crews{.count = count_.value_or(0),
                       .preempt = preempt_ || (!no_preempt_ && !sources().any())};
    if (sources().any())
        crews.roster = load_roster(files, sources(), network,
                                   DamageGraph(network, scenario.mean_days).components(), notes);
    fit_to_damage(crews, scenario, notes);
    crews.count = crews.crews_for(0);
    require(!crews.roster || crews.count <= limits::crews,
            "--crews is too many for crews with routes");
    return crews;
}

}  // namespace gridmend

#include "gridmend/plan/crew_flags.hpp"

#include "crews/load_roster.hpp"
#include "formats/limits.hpp"

namespace gridmend {

namespace {

ClockChange next_change(const std::optional<WallClock>& clock) {
    if (!clock || clock->offsets().size() < 2) return {};
    const WallClock::Offset before = clock->offsets()[0], after = clock->offsets()[1];
    return {after.day, (after.seconds - before.seconds) / 86'400.0};
}

}  // namespace

void CrewFlags::add_to(std::vector<Option>& options) {
    const std::string group = "Crews";
    const Option::Parser add_counts = [this](const std::string& text) {
        const std::vector<std::string_view> counts = split(text, ",");
        require(!counts.empty(), "--crews must be at least 1");
        for (const std::string_view count : counts) {
            require(count.size() < 2 || count.front() != '0' || counts.size() == 1,
                    "--crews is a list, so write a large number with no commas");
            counts_.push_back(whole_argument("--crews", count));
        }
    };
    options.insert(
        options.end(),
        {{"--crews", add_counts, "N[,N...]",
          "The number of crews, if they are all alike; several are compared", false, group},
         {"--roster", &rosters_, "FILE",
          "Or a table of them: id, at, trade, from_day, hours, pace; repeat it to compare", false,
          group},
         {"--travel", &travel_, "FILE", "A table of trips: from, to, hours", false, group},
         {"--speed-kmh", &speed_kmh_, "V",
          "Trips along straight lines, or on roads with no speed of their own", false, group},
         {"--roads", &roads_, "FILE", "Trips along the lines of a GIS file", false, group},
         {"--now", &now_, "TIME",
          "The date and time, as in 2026-01-17T14:30, or \"now\" (default: a midnight)", false,
          group},
         {"--time-zone", &zone_, "NAME",
          "Of clock times, as in America/Los_Angeles (default: this machine's)", false, group},
         {"--preempt", &preempt_, "",
          "Crews may leave unfinished work (default with no roster or trips)", false, group},
         {"--no-preempt", &no_preempt_, "", "Crews finish what they start", false, group}});
}

void CrewFlags::check(bool has_target) const {
    require(are_given() || has_target, "--crews is required, or else --roster");
    require(counts_.empty() || rosters_.empty(), "--crews cannot go with --roster");
    for (const int count : counts_) require(count >= 1, "--crews must be at least 1");
    require(travel_.empty() || (roads_.empty() && !speed_kmh_),
            "--travel cannot go with --roads or --speed-kmh");
    require(speed_kmh_.value_or(1) >= 0.01 && speed_kmh_.value_or(1) <= 1e4,
            "--speed-kmh must be from 0.01 to 1e4");
    require(!preempt_ || !no_preempt_, "--preempt cannot go with --no-preempt");
    require(zone_.empty() || !now_.empty(), "--time-zone needs --now");
}

std::optional<WallClock> CrewFlags::clock(Notes& notes) const {
    if (now_.empty()) return std::nullopt;
    return WallClock(now_, zone_, notes);
}

std::vector<Staffing> CrewFlags::load(InputFiles& files, const Network& network,
                                      const Scenario& scenario,
                                      const std::optional<WallClock>& clock, bool named,
                                      Notes& notes) const {
    const std::vector<int> jobs = DamageGraph(network, scenario.mean_days).components();
    const auto load_one = [&](const std::string& roster) {
        const RosterSources sources{roster,
                                    travel_,
                                    roads_,
                                    speed_kmh_,
                                    clock ? clock->time_of_day() : 0,
                                    next_change(clock)};
        CrewSettings crews{.preempt = preempt_ || (!no_preempt_ && !sources.any() && !named)};
        if (sources.any() || named)
            crews.roster = load_roster(files, sources, network, jobs, notes);
        fit_to_damage(crews, scenario, notes);
        crews.count = crews.crews_for(0);
        return crews;
    };
    std::vector<Staffing> all;
    all.reserve(rosters_.size());
    for (const std::string& roster : rosters_) all.push_back({roster, load_one(roster)});
    if (!all.empty()) return all;
    CrewSettings crews = load_one("");
    for (const int count : counts_.empty() ? std::vector{1} : counts_) {
        require(!crews.roster || count <= limits::crews,
                "--crews is too many for crews with routes");
        crews.count = count;
        all.push_back({count_of(count, "crew"), crews});
    }
    return all;
}

}  // namespace gridmend

#include "crews/muster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/id_index.hpp"
#include "formats/text.hpp"
#include "network/places.hpp"

namespace gridmend {

namespace {

class Muster {
  public:
    Muster(const Roster& roster, const std::vector<RosteredCrew>& crews, const Scenario& scenario,
           const Network& network)
        : roster_(roster),
          crews_(crews),
          scenario_(scenario),
          network_(network),
          jobs_(crews.size(), -1) {
        for (int component = 0; component < scenario.mean_days.size(); ++component) {
            if (scenario.mean_days[component] > 0) damaged_.push_back(component);
        }
    }

    std::vector<int> run() {
        IdIndex ids;
        for (const RosteredCrew& crew : crews_) ids.add(crew.id);
        for (const int component : damaged_) {
            // Equal crews have no names of their own.
            if (!terms(component).crew.empty() && !roster_.crews.empty())
                place_named(component, ids);
        }
        for (const int component : damaged_) {
            if (!scenario_.in_progress.empty() && scenario_.in_progress[component])
                place_unnamed(component);
        }
        std::map<int, Trades> in_region;
        Trades anywhere = 0;
        for (int crew = 0; crew < crews_.size(); ++crew) {
            const int place = jobs_[crew] >= 0 ? place_of(jobs_[crew]) : crews_[crew].place;
            anywhere |= in_region[roster_.trips->region(place)] |=
                roster_.trades_of(crews_[crew].trade);
        }
        in_region.erase(-1);
        for (const int component : damaged_) check_job(component, anywhere, in_region);
        return jobs_;
    }

  private:
    const JobTerms& terms(int component) const { return scenario_.terms_of(component); }
    int place_of(int component) const { return Places::of_component(network_, component); }

    bool has_trade(int crew, int component) const {
        return (roster_.trades_of(crews_[crew].trade) &
                roster_.trades_of(terms(component).trade)) != 0;
    }

    [[noreturn]] void fail(int component, std::string_view fault) const {
        const std::string message =
            fmt::format("{} {}", quote(network_.component_id(component)), fault);
        if (terms(component).where.file.empty()) throw InputError(message);
        throw InputError(terms(component).where, message);
    }

    void place_named(int component, const IdIndex& ids) {
        const std::string& name = terms(component).crew;
        const std::string has = "has the crew " + quote(name);
        const std::optional<int> crew = ids.find(name);
        if (!crew)
            fail(component, fmt::format("{}, which is not in {}{}", has, crews_.front().where.file,
                                        ids.suggest(name)));
        if (const int other = jobs_[*crew]; other >= 0) {
            const bool later = terms(other).where.line > terms(component).where.line;
            const int first = later ? component : other;
            fail(later ? other : component,
                 fmt::format("{}, which is already on {} on line {}; a crew can be on only one job",
                             has, quote(network_.component_id(first)), terms(first).where.line));
        }
        if (!has_trade(*crew, component))
            fail(component,
                 fmt::format("{}, which lacks the trade {}", has, quote(terms(component).trade)));
        if (crews_[*crew].from_day > 0)
            fail(component, fmt::format("{}, which does not arrive until day {:g}", has,
                                        crews_[*crew].from_day));
        jobs_[*crew] = component;
    }

    /// Work in progress with no crew's name is that of a crew that starts there.
    void place_unnamed(int component) {
        if (std::ranges::count(jobs_, component) > 0) return;
        for (int crew = 0; crew < crews_.size(); ++crew) {
            const bool is_there =
                roster_.crews.empty() || crews_[crew].place == place_of(component);
            if (jobs_[crew] >= 0 || !is_there || crews_[crew].from_day > 0 ||
                !has_trade(crew, component))
                continue;
            jobs_[crew] = component;
            return;
        }
        fail(component, roster_.crews.empty()
                            ? "is in progress, but every crew is on another job"
                            : "is in progress, but by which crew? Name it in a \"crew\" column");
    }

    void check_job(int component, Trades anywhere, const std::map<int, Trades>& in_region) const {
        const Trades needed = roster_.trades_of(terms(component).trade);
        if ((anywhere & needed) == 0) {
            fail(component, fmt::format("needs the trade {}, which no crew of {} has{}",
                                        quote(terms(component).trade), crews_.front().where.file,
                                        suggestion(terms(component).trade, roster_.trades)));
        }
        const auto near = in_region.find(roster_.trips->region(place_of(component)));
        if (near != in_region.end() && (near->second & needed) != 0) return;
        fail(component,
             fmt::format("cannot be reached by any crew{}: {}",
                         near != in_region.end() ? " of its trade" : "", roster_.no_way));
    }

    const Roster& roster_;
    const std::vector<RosteredCrew>& crews_;
    const Scenario& scenario_;
    const Network& network_;
    std::vector<int> damaged_;
    std::vector<int> jobs_;
};

}  // namespace

std::vector<RosteredCrew> crews_of(const CrewSettings& settings, int damaged) {
    if (!settings.roster->crews.empty()) return settings.roster->crews;
    std::vector<RosteredCrew> crews(settings.crews_for(damaged));
    for (int crew = 0; crew < crews.size(); ++crew)
        crews[crew] = {std::to_string(crew + 1), settings.roster->yard};
    return crews;
}

std::vector<int> muster(const Roster& roster, const std::vector<RosteredCrew>& crews,
                        const Scenario& scenario, const Network& network) {
    return Muster(roster, crews, scenario, network).run();
}

}  // namespace gridmend

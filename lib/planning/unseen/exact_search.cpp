#include "planning/unseen/exact_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <numeric>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "common/input_error.hpp"
#include "crews/fieldwork.hpp"
#include "knowledge/doubt.hpp"
#include "service/needs.hpp"
#include "service/walker.hpp"

namespace gridmend {
namespace {

/// A bit for each job.
using JobSet = std::uint32_t;

/// The logarithm of the chance that just these suspects are broken, but for a constant.
double log_weight(const Doubt& doubt, JobSet broken) {
    const Clues& clues = doubt.evidence->clues;
    std::vector<double> done(clues.repaired_at.begin(),
                             clues.repaired_at.begin() + doubt.whole->jobs());
    double weight = 0;
    for (int job = 0; job < doubt.suspects.size(); ++job) {
        const Doubt::Suspect& own = doubt.suspects[job];
        if ((broken >> job & 1) != 0) done[own.in_whole] = not_yet;
        if (!own.is_sure() && (broken >> job & 1) != 0) weight += clues.risk(own.in_whole);
    }
    const std::vector<double> days = power_days(*doubt.whole, done);
    for (std::size_t vertex = 0; vertex < days.size(); ++vertex) {
        const Sign& sign = clues.signs[vertex];
        const double day = days[vertex];
        weight += std::min(0.0, day == not_yet ? -sign.odds : sign.odds);
        if (day < sign.earliest || day > sign.latest) weight -= Sign::sure;
    }
    return weight;
}

class ExactSearch {
  public:
    explicit ExactSearch(const Situation& now)
        : now_(now),
          field_(now.field.value()),
          jobs_(now.graph.jobs()),
          rates_(dark_by_set(now.graph)),
          weights_(rates_.size()) {
        const bool by_threshold = now.objective.kind == Objective::Kind::threshold;
        const double allowed = dark_allowed(now.graph.total_demand(), now.objective.share);
        for (double& rate : rates_) rate = !by_threshold ? rate : rate > allowed ? 1 : 0;
        may_stop_ = by_threshold || now.graph.service().is_monotone();
        find_looks();
        weigh_worlds();
    }

    Choice run(const Order& base) {
        Order order;
        State state{worlds_, 0, field_.start_of(0)};
        const double cost = solve(state).cost;
        for (int job = solve(state).job; job >= 0; job = solve(state).job) {
            order.push_back(job);
            state = std::ranges::max(after(state, job), {},
                                     [&](const State& next) { return weight_of(next); });
        }
        return {.order = put_first(order, base), .belief = {.predicted = cost}};
    }

  private:
    /// Worlds that look alike, as the sets that were broken in them at first.
    struct State {
        std::vector<JobSet> worlds;
        JobSet repaired;
        int site;

        /// Two of a million states share one about once in 10^7 searches.
        std::uint64_t key() const {
            std::uint64_t mixed = (std::uint64_t{repaired} << 8 | site) << 32;
            for (const JobSet world : worlds) {
                mixed = (mixed + world) * 0x9e3779b97f4a7c15;
                mixed ^= mixed >> 32;
            }
            return mixed;
        }
    };

    struct Best {
        double cost = 0;  ///< Times the weight of the state.
        int job = -1;
    };

    void find_looks() {
        Reach reach(now_.graph);
        std::map<std::vector<char>, int> numbers;
        std::vector<char> broken(jobs_);
        for (JobSet set = 0; set < rates_.size(); ++set) {
            for (int job = 0; job < jobs_; ++job) broken[job] = static_cast<char>(set >> job & 1);
            std::vector<char> seen = reach.served(broken);
            std::ranges::transform(seen, now_.doubt->watched, seen.begin(), std::bit_and());
            looks_.push_back(numbers.try_emplace(std::move(seen), numbers.size()).first->second);
        }
    }

    void weigh_worlds() {
        JobSet sure = 0;
        for (int job = 0; job < jobs_; ++job)
            sure |= now_.doubt->suspects[job].is_sure() ? 1U << job : 0;
        for (JobSet set = 0; set < weights_.size(); ++set)
            weights_[set] = (set & sure) == sure ? log_weight(*now_.doubt, set) : -not_yet;
        const double most = std::ranges::max(weights_);
        for (double& weight : weights_) weight = std::exp(weight - most);
        const double sum = std::accumulate(weights_.begin(), weights_.end(), 0.0);
        for (JobSet set = 0; set < weights_.size(); ++set) {
            if ((weights_[set] /= sum) > 0) worlds_.push_back(set);
        }
        for (int site = 0; site <= jobs_; ++site) {
            for (int job = 0; job < jobs_; ++job) has_trips_ |= field_.trip(site, job) > 0;
        }
    }

    double weight_of(const State& state) const {
        double weight = 0;
        for (const JobSet world : state.worlds) weight += weights_[world];
        return weight;
    }

    /// In how many of the worlds it is broken now.
    static std::size_t broken_in(const State& state, int job) {
        return std::ranges::count_if(state.worlds, [&](JobSet world) {
            return ((world & ~state.repaired) >> job & 1) != 0;
        });
    }

    /// What may be seen after repairing a job that is sure, or inspecting one that is not.
    std::vector<State> after(const State& state, int job) const {
        const bool repairs = broken_in(state, job) == state.worlds.size();
        const JobSet repaired = state.repaired | (repairs ? 1U << job : 0);
        std::vector<State> states;
        std::vector<int> sights;
        for (const JobSet world : state.worlds) {
            const int sight = 2 * looks_[world & ~repaired] + static_cast<int>(world >> job & 1);
            const std::size_t place = std::ranges::find(sights, sight) - sights.begin();
            if (place == sights.size()) {
                sights.push_back(sight);
                states.push_back({{}, repaired, has_trips_ ? job : state.site});
            }
            states[place].worlds.push_back(world);
        }
        return states;
    }

    Best solve(const State& state) {
        double rate = 0;
        for (const JobSet world : state.worlds)
            rate += weights_[world] * rates_[world & ~state.repaired];
        if (rate <= 0 && may_stop_) return {};
        if (const auto known = solved_.find(state.key()); known != solved_.end())
            return known->second;
        const Field::Crew& crew = field_.crews.front();
        const bool is_bound = field_.is_bound(0) && state.repaired == 0 && state.worlds == worlds_;
        Best best;
        for (int job = 0; job < jobs_; ++job) {
            const std::size_t broken = broken_in(state, job);
            if (broken == 0 || (is_bound && job != crew.job)) continue;
            const Doubt::Suspect& own = now_.doubt->suspects[job];
            const double work = broken == state.worlds.size() ? own.repair_days : own.inspect_days;
            double cost = rate * (field_.trip(state.site, job) + crew.slowness * work);
            if (best.job >= 0 && cost >= best.cost) continue;
            for (const State& next : after(state, job)) {
                if (best.job < 0 || cost < best.cost) cost += solve(next).cost;
            }
            if (best.job < 0 || cost < best.cost) best = {cost, job};
        }
        return solved_[state.key()] = best;
    }

    const Situation& now_;
    const Field& field_;
    int jobs_;
    bool may_stop_ = true;
    bool has_trips_ = false;

    // Per set of jobs that are broken.
    std::vector<double> rates_;  ///< The cost of a day.
    std::vector<double> weights_;
    std::vector<int> looks_;  ///< The same for sets that light the same watched places.

    std::vector<JobSet> worlds_;
    std::unordered_map<std::uint64_t, Best> solved_;
};

}  // namespace

bool has_a_lone_crew(const Situation& now) {
    const Field& field = now.field.value();
    return field.crews.size() == 1 && field.scouts.empty() &&
           field.crews.front().hours.length == 1 &&
           std::ranges::all_of(field.jobs,
                               [](const Field::Job& job) { return job.ready_day <= 0; });
}

Choice search_exactly(const Situation& now, const Order& base) {
    return ExactSearch(now).run(base);
}

void check_exact_search(const Strategy& strategy) {
    const KnowledgeSettings& knowledge = strategy.knowledge;
    const std::shared_ptr<const Roster>& roster = strategy.crews.roster;
    const int suspects = knowledge.prior->suspects();
    const auto refuse = [](std::string_view limit) {
        throw InputError(
            fmt::format("with unknown damage, \"exact\" plans {}; use \"lookahead\"", limit));
    };
    if (strategy.crews.crews_for(suspects) > 1 || knowledge.scouts > 0 ||
        (roster && (!roster->scouts.empty() ||
                    (!roster->crews.empty() && roster->crews.front().hours.length < 1))))
        refuse("for one crew that is always on duty, with no scouts");
    if (knowledge.plan_on != KnowledgeSettings::PlanOn::belief) refuse("only on the belief");
    if (suspects > most_exact_suspects)
        refuse(fmt::format("up to {} suspects, and there are {}", most_exact_suspects, suspects));
    if (std::ranges::any_of(knowledge.prior->components,
                            [](const Prior::Component& one) { return one.grades.size() > 1; }))
        refuse("only where each suspect has one repair time");
}

}  // namespace gridmend

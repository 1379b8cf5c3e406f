#include "advice/staffing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "formats/text.hpp"

namespace gridmend {

namespace {

CrewSettings resized(CrewSettings crews, int count) {
    crews.count = count;
    if (!crews.roster || crews.roster->crews.empty()) return crews;
    Roster roster = *crews.roster;
    const RosteredCrew last = roster.crews.back();
    for (int number = 1; roster.crews.size() < count; ++number) {
        const std::string id = fmt::format("extra-{}", number);
        if (std::ranges::count(crews.roster->crews, id, &RosteredCrew::id) == 0)
            roster.crews.emplace_back(last).id = id;
    }
    crews.roster = std::make_shared<const Roster>(std::move(roster));
    return crews;
}

Staffing judge(const Question& question, Answer plan, const std::optional<Target>& target,
               Executor& executor) {
    Staffing option{"", question.strategy.crews, question.strategy.objective, std::move(plan)};
    const Choice& choice = option.answer.choice;
    option.outage = forecast(question.situation(), choice, executor).outage;
    const Situation now = for_futures(question);
    const PlanFutures futures(now, choice);
    option.milestones = milestones(futures, executor);
    if (target) option.chance = chance_by(futures.days_until(target->share, executor), target->day);
    return option;
}

}  // namespace

Staffing try_crews(Question question, std::string name, const CrewSettings& crews,
                   const std::optional<Target>& target, const Solver& solve, Executor& executor) {
    question.strategy.crews = crews;
    Staffing option = judge(question, solve(question), target, executor);
    if (target && option.chance < target->confidence) {
        // Serving the share soonest costs outage, so it must make a difference.
        constexpr double clear_gain = 0.01;
        Question keen = starting_from(question, option.answer);
        keen.strategy.objective = {Objective::Kind::threshold,
                                   share_of_all(question.situation().graph, target->share)};
        Staffing other = judge(keen, solve(keen), target, executor);
        if (other.chance >= std::min(target->confidence, option.chance + clear_gain))
            option = std::move(other);
    }
    option.name = std::move(name);
    return option;
}

std::vector<Staffing> search_crews(const Question& question, const Target& target, int fewest,
                                   const Solver& solve, Executor& executor) {
    const CrewSettings& given = question.strategy.crews;
    const int listed = given.roster ? static_cast<int>(given.roster->crews.size()) : 0;
    const int least = std::max({1, fewest, listed}),
              most = std::max(least, listed + question.scenario.damaged());
    std::vector<Staffing> tried;
    const auto meets = [&](int count) {
        const std::string name = listed == 0       ? count_of(count, "crew")
                                 : count == listed ? "the roster"
                                                   : fmt::format("{} more like {}", count - listed,
                                                                 given.roster->crews.back().id);
        return tried
                   .emplace_back(try_crews(question.briefly(), name, resized(given, count), target,
                                           solve, executor))
                   .chance >= target.confidence;
    };
    int too_few = least - 1, enough = least;
    bool found = meets(enough);
    for (int step = 1; !found && enough < most; step *= 2) {
        too_few = std::exchange(enough, std::min(most, enough + step));
        found = meets(enough);
    }
    while (found && enough - too_few > 1) {
        const int middle = std::midpoint(too_few, enough);
        (meets(middle) ? enough : too_few) = middle;
    }
    std::ranges::sort(tried, {}, [](const Staffing& option) { return option.crews.count; });
    return tried;
}

const Staffing& nearest_to_target(const std::vector<Staffing>& tried) {
    return *std::ranges::max_element(tried, {}, [](const Staffing& option) {
        return std::pair(option.chance, option.crews.count);
    });
}

std::optional<int> fewest_that_meet(const std::vector<Staffing>& tried, const Target& target) {
    std::optional<int> best;
    for (int i = 0; i < tried.size(); ++i) {
        if (tried[i].chance >= target.confidence &&
            (!best || tried[i].crews.count < tried[*best].crews.count))
            best = i;
    }
    return best;
}

}  // namespace gridmend

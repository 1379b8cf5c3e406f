#include "gridmend/plan/request.hpp"

#include "formats/limits.hpp"
#include "knowledge/doubt.hpp"
#include "planning/bounds/expected_bound.hpp"

namespace gridmend {

namespace {

/// Compares the sets of crews, if there is a choice, and returns the one to plan for.
CrewSettings choose_crews(Request& request, double confidence, Executor& executor) {
    const Solver solve = [&](const Question& question) {
        return obey(request.going_on(question), request.orders, confidence, executor);
    };
    std::vector<Staffing>& options = request.staffing;
    CrewSettings first = options.front().crews;
    if (request.target && request.seeks_crews()) {
        options = search_crews(request.with(first), *request.target, request.fewest_crews(), solve,
                               executor);
    } else if (options.size() > 1) {
        for (Staffing& option : options)
            option = try_crews(request.question, option.name, option.crews, request.target, solve,
                               executor);
    } else {
        options.clear();
    }
    const std::optional<int> best =
        request.target ? fewest_that_meet(options, *request.target) : std::nullopt;
    if (best) return options[*best].crews;
    return request.target && !request.has_crews ? nearest_to_target(options).crews : first;
}

}  // namespace

int Request::fewest_crews() const {
    const CrewSettings& crews = staffing.front().crews;
    int fewest = crews.roster || !crews.preempt ? in_progress() : 0;
    for (const DispatchOrder& order : orders) {
        if (order.kind == DispatchOrder::Kind::deadline) continue;
        const double number = std::min<double>(parse_number(order.crew).value_or(0), limits::crews);
        if (crews.roster->crews.empty())
            fewest = std::max({fewest, static_cast<int>(number),
                               order.kind == DispatchOrder::Kind::forbid ? 2 : 1});
    }
    return fewest;
}

Plan make_plan(Request request, const LoadedNetwork& loaded, double confidence,
               Executor& executor) {
    const CrewSettings crews = choose_crews(request, confidence, executor);
    Question question = request.going_on(request.with(crews));
    const auto compared = std::ranges::find_if(request.staffing, [&](const Staffing& option) {
        return option.crews.count == crews.count && option.crews.roster == crews.roster;
    });
    if (compared != request.staffing.end()) question.strategy.objective = compared->objective;
    const Answer answer = compared != request.staffing.end()
                              ? compared->answer
                              : obey(question, request.orders, confidence, executor);
    price(request.orders, question, answer, executor);

    const Situation now = question.situation();
    Plan plan{loaded,
              question,
              answer,
              {question, now, answer.choice},
              forecast(now, answer.choice, executor),
              request.wants_times
                  ? restoration(question, answer.choice, request.groupings, executor)
                  : Restoration(),
              request.clock,
              request.orders,
              std::move(request.staffing),
              request.target};
    plan.suspects = std::move(request.suspects);
    plan.demand = now.graph.total_demand();
    plan.dark_demand = now.doubt ? now.doubt->expected_dark() : now.graph.dark_demand();
    if (answer.optimum) {
        Outlook& own =
            plan.is_for_outage() ? plan.forecast.outage : plan.forecast.days_to_threshold;
        own = question.scenario.laws.empty()
                  ? Outlook{*answer.optimum, own.low, own.high}
                  : Outlook{*answer.optimum, *answer.optimum, *answer.optimum};
    }
    plan.lower_bound =
        answer.optimum && question.scenario.laws.empty() ? *answer.optimum : expected_bound(now);
    if (request.last && request.wants_times)
        plan.changes = changes_since(*request.last, request.elapsed, loaded.network, plan.schedule,
                                     plan.restoration);
    return plan;
}

}  // namespace gridmend

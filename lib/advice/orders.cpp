#include "advice/orders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "advice/deadlines.hpp"
#include "crews/muster.hpp"
#include "formats/id_index.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

using OrderKind = DispatchOrder::Kind;

[[noreturn]] void refuse_order(const DispatchOrder& order, std::string_view fault) {
    throw InputError({order.text}, fault);
}

bool names_a_crew(const DispatchOrder& order) { return order.kind != OrderKind::deadline; }

/// `field` has no bars yet.
void bar_crews(const DispatchOrder& order, int job, const Field& field, const IdIndex& ids,
               std::vector<char>& barred) {
    const std::optional<int> named = ids.find(order.crew);
    if (!named)
        refuse_order(order, "there is no crew " + quote(order.crew) + ids.suggest(order.crew));
    const bool pins = order.kind == OrderKind::pin;
    if (pins && !field.may_do(*named, job))
        refuse_order(order, "that crew lacks the job's trade, or cannot reach it");
    barred.resize(field.crews.size());
    bool anyone = false;
    for (int crew = 0; crew < barred.size(); ++crew) {
        if ((crew == *named) != pins) barred[crew] = 1;
        anyone |= barred[crew] == 0 && field.may_do(crew, job);
        if (barred[crew] != 0 && field.crews[crew].job == job) {
            refuse_order(
                order,
                fmt::format("the crew {} is on that job; first take it off in the damage list",
                            quote(ids.id(crew))));
        }
    }
    if (!anyone) refuse_order(order, "that leaves no crew for the job");
}

std::vector<Deadline> deadlines_of(const std::vector<DispatchOrder>& orders) {
    std::vector<Deadline> deadlines;
    for (const DispatchOrder& order : orders) {
        if (!names_a_crew(order)) deadlines.push_back({order.node, order.day});
    }
    return deadlines;
}

}  // namespace

Question with_orders(Question question, const std::vector<DispatchOrder>& orders) {
    if (std::ranges::none_of(orders, names_a_crew)) return question;
    const CrewSettings& crews = question.strategy.crews;
    const Situation now = question.situation();
    IdIndex ids;
    for (const RosteredCrew& crew : crews_of(crews, 0)) ids.add(crew.id);
    std::vector<JobTerms> terms(question.scenario.mean_days.size());
    if (question.scenario.terms) terms = *question.scenario.terms;
    for (const DispatchOrder& order : orders) {
        if (!names_a_crew(order)) continue;
        const std::vector<int> job = now.graph.jobs_of({&order.component, 1});
        if (job.empty()) refuse_order(order, "that component is not damaged");
        bar_crews(order, job.front(), now.field.value(), ids, terms[order.component].barred);
    }
    question.scenario.terms = std::make_shared<const std::vector<JobTerms>>(std::move(terms));
    return question;
}

Answer obey(const Question& question, const std::vector<DispatchOrder>& orders, double confidence,
            Executor& executor) {
    std::vector<Deadline> deadlines = deadlines_of(orders);
    Answer plan = meet_deadlines(with_orders(question, orders), deadlines, confidence, executor);
    for (const Deadline& deadline : deadlines) plan.boosts.push_back(deadline.boost);
    return plan;
}

void price(std::vector<DispatchOrder>& orders, const Question& question, const Answer& plan,
           Executor& executor) {
    if (orders.empty()) return;
    std::vector<Deadline> deadlines = deadlines_of(orders);
    for (std::size_t i = 0; i < deadlines.size(); ++i) deadlines[i].boost = plan.boosts[i];

    // Each other search starts from this plan, so that luck in searching is not taken for a cost.
    const Question free = starting_from(question.briefly(), plan);
    const Situation now = free.situation();
    const double outage = forecast(now, plan.choice, executor).outage.mean;
    const std::vector<Prospect> with = prospects(question, plan, deadlines, executor);
    for (std::size_t i = 0, deadline = 0; i < orders.size(); ++i) {
        DispatchOrder& order = orders[i];
        std::vector<DispatchOrder> others = orders;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
        std::vector<Deadline> eased = deadlines;
        const bool changes_nothing =
            !names_a_crew(order) && std::exchange(eased[deadline].boost, 0) == 0;
        const Answer without =
            changes_nothing ? plan : answer_with_boosts(with_orders(free, others), eased, executor);
        order.cost = std::max(0.0, outage - forecast(now, without.choice, executor).outage.mean);
        if (names_a_crew(order)) continue;
        order.chance = with[deadline].chance;
        order.chance_without =
            prospects(question, without, {deadlines[deadline++]}, executor).front().chance;
    }
}

}  // namespace gridmend

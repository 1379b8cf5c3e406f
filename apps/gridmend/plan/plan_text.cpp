#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gridmend/plan/wording.hpp"
#include "reducer/text_table.hpp"

namespace gridmend {

namespace {

std::string printable(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
    return text;
}

/// Headings that start with ">" are of columns that align right.
class TextTable {
  public:
    explicit TextTable(const std::vector<std::string>& headings) {
        for (const std::string& heading : headings)
            columns_.push_back(
                {heading.substr(heading.starts_with('>') ? 1 : 0), {}, heading.starts_with('>')});
    }

    void add(const std::vector<std::string>& cells) {
        for (std::size_t i = 0; i < columns_.size(); ++i)
            columns_[i].cells.push_back(i < cells.size() ? printable(cells[i]) : "");
    }

    /// Nothing if it has no rows. Columns with no text are left out.
    std::string under(const std::string& title) const {
        std::vector<TextColumn> used = columns_;
        std::erase_if(used, [](const TextColumn& column) {
            return std::ranges::count(column.cells, "") == column.cells.size();
        });
        return used.empty() ? "" : fmt::format("\n{}\n{}", printable(title), lay_out(used));
    }

  private:
    std::vector<TextColumn> columns_;
};

std::string sentences_under(const std::string& title, const std::vector<std::string>& sentences) {
    std::string text = sentences.empty() ? "" : fmt::format("\n{}\n", title);
    for (const std::string& sentence : sentences)
        text += fmt::format("  {}\n", printable(sentence));
    return text;
}

std::string milestones_text(const Plan& plan) {
    if (plan.restoration.places.empty()) return "";
    TextTable table({"for", "expected", "10% to 90%"});
    for (const auto& [share, back] : plan.restoration.milestones)
        table.add({share_text(share), when_text(plan, back.likely.mean),
                   range_text(plan, back.likely.low, back.likely.high)});
    const std::string title = capitalised(service_word(plan)) + " is back";
    return table.under(plan.clock ? fmt::format("{} ({})", title, plan.clock->zone()) : title);
}

std::string layers_text(const Plan& plan) {
    TextTable table(
        {"layer", ">not served", ">of", "half back", "90% back", "all back", ">mean time without"});
    for (int layer = 0; plan.has_layers() && layer < plan.restoration.layers.size(); ++layer) {
        const Restoration::Layer& own = plan.restoration.layers[layer];
        if (own.demand <= 0) continue;
        std::vector<std::string> cells = {plan.network().layers()[layer], amount_text(own.dark),
                                          layer_demand_text(plan, layer, own.demand)};
        for (const Restoration::Milestone& milestone : own.milestones)
            cells.push_back(when_text(plan, milestone.back.likely.mean));
        cells.push_back(days_text(own.outage / own.demand));
        table.add(cells);
    }
    return table.under("By layer");
}

std::vector<std::string> task_cells(const Plan& plan, const Task& task) {
    return {plan.schedule.rostered ? plan.crew_of(task) : "",
            plan.id_of(task),
            plan.kind_of(task),
            task.action == "start" && task.chance < 1 ? "inspect" : task.action,
            task.chance < 1 ? chance_text(task.chance) : "",
            task.visit.trip > 0 ? days_text(task.visit.trip) : "",
            days_text(task.by_scout ? task.days : task.repair_days),
            task.chance < 1 && !task.by_scout ? "" : when_text(plan, task.visit.end),
            amount_text(task.behind)};
}

std::string crews_text(const Plan& plan, int next) {
    const Schedule& schedule = plan.schedule;
    const std::string unit = plan.unit();
    TextTable now({"crew", "component", "kind", "action", ">chance", ">trip", ">work", "done",
                   fmt::format(">{} behind it", unit.empty() ? "demand" : unit)});
    TextTable paused = now, waiting = now, later({"crew", "then"});
    std::vector<std::string> idle;
    for (std::size_t crew = 0; crew < schedule.routes.size(); ++crew) {
        const std::vector<int>& route = schedule.routes[crew];
        route.empty() ? idle.push_back(schedule.crews[crew].id)
                      : now.add(task_cells(plan, schedule.tasks[route.front()]));
        std::vector<std::string> ids;
        for (std::size_t i = 1; i < route.size() && i <= next; ++i)
            ids.push_back(plan.id_of(schedule.tasks[route[i]]));
        if (ids.empty() || !schedule.rostered) continue;
        if (route.size() > ids.size() + 1)
            ids.push_back(fmt::format("and {} more", route.size() - 1 - ids.size()));
        later.add({schedule.crews[crew].id, fmt::format("{}", fmt::join(ids, ", "))});
    }
    int waits = 0;
    for (const Task& task : schedule.tasks) {
        if (task.action == "pause") paused.add(task_cells(plan, task));
        if (!task.has_crew() && ++waits <= next && !schedule.rostered)
            waiting.add(task_cells(plan, task));
    }
    return now.under("Crews now") +
           (idle.empty()
                ? ""
                : printable(fmt::format("  Standing by: {}", fmt::join(idle, ", "))) + "\n") +
           paused.under("Take the crew off") + later.under("Routes") +
           waiting.under(fmt::format("Next ({} of {} waiting)", std::min(next, waits), waits));
}

std::string search_text(const Plan& plan, int next) {
    if (!plan.is_search()) return "";
    const std::vector<const Task*> inspections = plan.schedule.inspections();
    TextTable to_inspect({"component", "kind", ">chance", "by", "about"}), to_repair = to_inspect;
    const auto add = [&](TextTable& table, const Task& task) {
        table.add({plan.id_of(task), plan.kind_of(task),
                   task.chance < 1 ? chance_text(task.chance) : "", plan.crew_of(task),
                   when_text(plan, task.visit.begin)});
    };
    const std::size_t shown = std::min<std::size_t>(next, inspections.size());
    for (const Task* task : std::span(inspections).first(shown)) add(to_inspect, *task);
    int repairs = 0;
    for (const Task& task : plan.schedule.tasks) {
        if (task.chance == 1 && ++repairs <= next) add(to_repair, task);
    }
    return to_repair.under(fmt::format("Repair ({} of {} known to be damaged)",
                                       std::min(next, repairs), repairs)) +
           to_inspect.under(
               fmt::format("Inspect ({} of {} suspects; skip any that power gets through)", shown,
                           inspections.size()));
}

std::string groups_text(const Plan& plan) {
    std::map<std::string, TextTable> tables;
    std::vector<Restoration::Group> groups = plan.restoration.groups;
    std::ranges::stable_sort(
        groups, {}, [](const Restoration::Group& group) { return group.back.likely.mean; });
    for (const auto& [column, name, places, demand, back] : groups) {
        tables
            .try_emplace(column, std::vector<std::string>{printable(column), ">dark", "all back",
                                                          "10% to 90%"})
            .first->second.add({name, demand_text(plan, demand), when_text(plan, back.likely.mean),
                                range_text(plan, back.likely.low, back.likely.high)});
    }
    std::string text;
    for (const auto& [column, table] : tables) text += table.under("By " + column);
    return text;
}

std::string staffing_text(const Plan& plan) {
    TextTable table({"crews", "half back", "90% back", "all back", ">outage", ">chance"});
    for (const Staffing& option : plan.staffing) {
        std::vector<std::string> cells = {option.name};
        for (const Restoration::Milestone& milestone : option.milestones)
            cells.push_back(when_text(plan, milestone.back.likely.mean));
        cells.insert(cells.end(), {outage_text(plan, option.outage.mean),
                                   plan.target ? chance_text(option.chance) : ""});
        table.add(cells);
    }
    if (plan.staffing.empty()) return "";
    return table.under("How many crews?") +
           (plan.target ? "  " + printable(verdict_on(plan, *plan.target)) + "\n" : "") +
           fmt::format("  The rest of this plan is for {}.\n",
                       count_of(plan.question.strategy.crews.count, "crew"));
}

std::string bound_text(const Plan& plan) {
    if (!(plan.lower_bound > 0)) return "";
    return fmt::format(
        "Lower bound: no plan can expect less than {}. This one has a gap of {:.0f}%{}.\n",
        plan.is_for_outage() ? printable(outage_text(plan, plan.lower_bound))
                             : days_text(plan.lower_bound),
        100 * plan.gap(),
        plan.schedule.rostered ? ", but the bound leaves out trips and hours" : "");
}

}  // namespace

std::string plan_text(const Plan& plan, int next) {
    std::string text = printable(headline(plan)) + "\n";
    if (plan.schedule.tasks.empty()) return text;
    text += staffing_text(plan) + milestones_text(plan) + layers_text(plan) +
            crews_text(plan, next) + search_text(plan, next) +
            sentences_under("Switching", describe_switching(plan));
    if (plan.changes)
        text += sentences_under("Since the last plan", describe_changes(plan, *plan.changes, next));
    std::vector<std::string> outcomes;
    outcomes.reserve(plan.orders.size());
    for (const DispatchOrder& order : plan.orders) outcomes.push_back(outcome_of(plan, order));
    text += sentences_under("Your orders", outcomes) + groups_text(plan);

    const Objective& objective = plan.question.strategy.objective;
    text += "\n" + bound_text(plan);
    text += fmt::format("Planned by {}, for {}. The expected outage is {}.\n", plan.answer.method,
                        Objective::names()[static_cast<int>(objective.kind)],
                        printable(outage_text(plan, plan.forecast.outage.mean)));
    if (plan.is_search() && plan.restoration.replanned_outage > 0) {
        text += fmt::format(
            "That is for crews that keep to these routes. If you plan again after each "
            "report, it is about {}.\n",
            printable(outage_text(plan, plan.restoration.replanned_outage)));
    }
    if (objective.kind == Objective::Kind::threshold) {
        text += fmt::format("{:.3g}% of all demand is expected to have {} {}.\n",
                            100 * objective.share, printable(service_word(plan)),
                            when_text(plan, plan.forecast.days_to_threshold.mean));
    }
    return text;
}

}  // namespace gridmend

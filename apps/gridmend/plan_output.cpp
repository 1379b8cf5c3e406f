#include "gridmend/plan_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/csv.hpp"
#include "store/text_table.hpp"

namespace gridmend {

namespace {

using Json = nlohmann::ordered_json;

/// One job of the plan.
struct Entry {
    std::string id;
    std::string kind;
    std::string action;  ///< "start", "continue", "wait", or "pause" for one that loses its crew.
    double days;
    double waiting;  ///< The demand behind it.
};

std::vector<Entry> entries(const Plan& plan) {
    const Situation& now = plan.situation;
    const std::vector<double> behind = now.forest.downstream_demand();
    std::vector<bool> in_hand(plan.order.size());
    for (const int job : now.in_hand) in_hand[job] = true;
    std::vector<Entry> list;
    for (const int job : plan.order) {
        const int component = now.graph.component(job);
        const char* with_crew = in_hand[job] ? "continue" : "start";
        const char* without = in_hand[job] ? "pause" : "wait";
        list.push_back({plan.network.component_id(component),
                        plan.network.component_kind(component),
                        list.size() < now.crews ? with_crew : without, now.graph.mean_days()[job],
                        behind[job]});
    }
    return list;
}

std::string printable(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
    return text;
}

void print_entries(const std::string& title, std::span<const Entry> list) {
    if (list.empty()) return;
    std::vector<store::TextColumn> columns = {{"component"},
                                              {"kind"},
                                              {"action"},
                                              {"work, days", {}, true},
                                              {"demand waiting", {}, true}};
    for (const Entry& entry : list) {
        const std::array cells = {printable(entry.id), printable(entry.kind), entry.action,
                                  fmt::format("{:.3g}", entry.days),
                                  fmt::format("{:.1f}", entry.waiting)};
        for (int i = 0; i < cells.size(); ++i) columns[i].cells.push_back(cells[i]);
    }
    fmt::print("\n{}\n{}", title, store::lay_out(columns));
}

void print_forecast(const Plan& plan) {
    std::vector<store::TextColumn> columns = {
        {""}, {"expected", {}, true}, {"10% to 90%", {}, true}};
    const auto add = [&](const std::string& name, const Outlook& outlook) {
        columns[0].cells.push_back(name);
        columns[1].cells.push_back(fmt::format("{:.1f}", outlook.mean));
        columns[2].cells.push_back(fmt::format("{:.1f} to {:.1f}", outlook.low, outlook.high));
    };
    add(fmt::format("days to {:g}% served", 100 * plan.strategy.objective.share),
        plan.forecast.days_to_threshold);
    add("days to full service", plan.forecast.days_to_full);
    add("outage, demand × days", plan.forecast.outage);
    fmt::print("\nOutlook\n{}", store::lay_out(columns));
}

std::string objective_name(const Plan& plan) {
    return Objective::names()[static_cast<int>(plan.strategy.objective.kind)];
}

}  // namespace

void print_plan(const Plan& plan, int next) {
    const DamageGraph& graph = plan.situation.graph;
    if (graph.jobs() == 0) return fmt::print("Nothing is damaged.\n");
    fmt::print("{} damaged; {:.1f} of {:.1f} demand has no power. Planned by {}, for {}.\n",
               graph.jobs(), graph.dark_demand(), graph.total_demand(),
               plan.strategy.planner.method, objective_name(plan));
    const std::vector<Entry> all = entries(plan);
    const std::span<const Entry> waiting = std::span(all).subspan(plan.situation.crews);
    print_entries("Crews now", std::span(all).first(plan.situation.crews));
    std::vector<Entry> paused;
    std::ranges::copy_if(waiting, std::back_inserter(paused),
                         [](const Entry& entry) { return entry.action == "pause"; });
    print_entries("Take the crew off", paused);
    const std::size_t shown = std::min<std::size_t>(next, waiting.size());
    print_entries(fmt::format("Next ({} of {} waiting)", shown, waiting.size()),
                  waiting.first(shown));
    print_forecast(plan);
}

void print_plan_json(const Plan& plan, const LoadedNetwork& read) {
    Json json = {{"method", plan.strategy.planner.method},
                 {"objective", objective_name(plan)},
                 {"share", plan.strategy.objective.share},
                 {"crews", plan.strategy.crews.count},
                 {"samples", plan.samples},
                 {"demand", plan.situation.graph.total_demand()},
                 {"demand_without_power", plan.situation.graph.dark_demand()}};
    for (const auto& [name, outlook] :
         {std::pair("days_to_threshold", plan.forecast.days_to_threshold),
          std::pair("days_to_full", plan.forecast.days_to_full),
          std::pair("outage", plan.forecast.outage)}) {
        json["expected"][name] = outlook.mean;
        json["p10"][name] = outlook.low;
        json["p90"][name] = outlook.high;
    }
    for (const char* list : {"assign", "order", "components"}) json[list] = Json::array();
    for (const auto& [id, kind, action, days, waiting] : entries(plan)) {
        if (json["order"].size() < plan.situation.crews) json["assign"].push_back(id);
        json["order"].push_back(id);
        json["components"].push_back({{"id", id},
                                      {"kind", kind},
                                      {"action", action},
                                      {"days", days},
                                      {"demand_waiting", waiting}});
    }
    json["notes"] = read.notes;
    json["warnings"] = read.warnings;
    fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

void print_plan_csv(const Plan& plan) {
    fmt::print("{}", csv_line({"position", "id", "kind", "action", "days", "demand_waiting"}));
    int position = 0;
    for (const auto& [id, kind, action, days, waiting] : entries(plan)) {
        fmt::print("{}", csv_line({std::to_string(++position), csv_text(id), csv_text(kind), action,
                                   fmt::format("{}", days), fmt::format("{:.10g}", waiting)}));
    }
}

}  // namespace gridmend

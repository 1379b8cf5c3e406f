#include "gridmend/plan_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/csv.hpp"
#include "store/text_table.hpp"

namespace gridmend {

namespace {

using Json = nlohmann::ordered_json;

using Entry = Plan::Entry;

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

void print_routes(const Plan& plan, int next) {
    std::vector<store::TextColumn> columns = {{"crew"},
                                              {"component"},
                                              {"action"},
                                              {"trip, min", {}, true},
                                              {"work, days", {}, true},
                                              {"done, day", {}, true},
                                              {"demand waiting", {}, true}};
    std::vector<store::TextColumn> later = {{"crew"}, {"then"}};
    const auto routes = plan.routes();
    for (int crew = 0; crew < routes.size(); ++crew) {
        std::vector<std::string> cells = {
            printable(plan.crews[crew]), "", "stand by", "", "", "", ""};
        if (!routes[crew].empty()) {
            const Entry& first = *routes[crew].front();
            const Visit visit = first.visit.value_or(Visit{});
            cells = {cells[0],
                     printable(first.id),
                     first.action,
                     fmt::format("{:.0f}", visit.trip * 24 * 60),
                     fmt::format("{:.3g}", first.days),
                     fmt::format("{:.2f}", visit.end),
                     fmt::format("{:.1f}", first.waiting)};
        }
        for (int i = 0; i < cells.size(); ++i) columns[i].cells.push_back(cells[i]);
        if (routes[crew].size() < 2 || next == 0) continue;
        std::vector<std::string> ids;
        for (int i = 1; i < routes[crew].size() && i <= next; ++i)
            ids.push_back(printable(routes[crew][i]->id));
        if (const std::size_t more = routes[crew].size() - 1 - ids.size(); more > 0)
            ids.push_back(fmt::format("and {} more", more));
        later[0].cells.push_back(cells[0]);
        later[1].cells.push_back(fmt::format("{}", fmt::join(ids, ", ")));
    }
    fmt::print("\nCrews now\n{}", store::lay_out(columns));
    if (!later[0].cells.empty()) fmt::print("\nRoutes\n{}", store::lay_out(later));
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
    const std::span<const Entry> all = plan.entries, waiting = all.subspan(plan.situation.crews);
    plan.crews.empty() ? print_entries("Crews now", all.first(plan.situation.crews))
                       : print_routes(plan, next);
    std::vector<Entry> paused;
    std::ranges::copy_if(all, std::back_inserter(paused),
                         [](const Entry& entry) { return entry.action == "pause"; });
    print_entries("Take the crew off", paused);
    const std::size_t shown = plan.crews.empty() ? std::min<std::size_t>(next, waiting.size()) : 0;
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
    for (const std::string& crew : plan.crews) json["routes"][crew] = Json::array();
    for (const Entry& entry : plan.entries) {
        if (entry.has_crew()) json["assign"].push_back(entry.id);
        json["order"].push_back(entry.id);
        Json job = {{"id", entry.id},
                    {"kind", entry.kind},
                    {"action", entry.action},
                    {"days", entry.days},
                    {"demand_waiting", entry.waiting}};
        if (const std::optional<Visit>& visit = entry.visit) {
            job.update({{"crew", plan.crews[visit->crew]},
                        {"leave", visit->leave},
                        {"trip", visit->trip},
                        {"begin", visit->begin},
                        {"end", visit->end}});
            json["routes"][plan.crews[visit->crew]].push_back(entry.id);
        }
        json["components"].push_back(std::move(job));
    }
    json["notes"] = read.notes;
    json["warnings"] = read.warnings;
    fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

void print_plan_csv(const Plan& plan) {
    std::vector<std::string> header = {"position", "id",   "kind",
                                       "action",   "days", "demand_waiting"};
    if (!plan.crews.empty()) header.insert(header.end(), {"crew", "leave", "trip", "begin", "end"});
    fmt::print("{}", csv_line(header));
    int position = 0;
    for (const auto& [id, kind, action, days, waiting, visit] : plan.entries) {
        std::vector<std::string> cells = {std::to_string(++position),
                                          csv_text(id),
                                          csv_text(kind),
                                          action,
                                          fmt::format("{}", days),
                                          fmt::format("{:.10g}", waiting)};
        if (visit) {
            cells.push_back(csv_text(plan.crews[visit->crew]));
            for (const double day : {visit->leave, visit->trip, visit->begin, visit->end})
                cells.push_back(fmt::format("{:.6f}", day));
        }
        fmt::print("{}", csv_line(cells));
    }
}

}  // namespace gridmend

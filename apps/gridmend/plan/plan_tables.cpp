#include <fmt/format.h>

#include <cmath>

#include "formats/csv.hpp"
#include "formats/sheets/xlsx_writer.hpp"
#include "gridmend/plan/wording.hpp"
#include "network/places.hpp"

namespace gridmend {

namespace {

using SheetValue = SheetToWrite::Value;

/// A clock time, or else hours from now.
SheetValue time_value(const Plan& plan, double day) {
    if (plan.clock) return SheetToWrite::Time{plan.clock->shown(day)};
    return std::round(2400 * day) / 100;
}

SheetToWrite::Column time_column(const Plan& plan, const std::string& name) {
    return {plan.clock ? name : name + ", hours from now", plan.clock ? 18.0 : 24.0};
}

SheetToWrite crew_sheet(const Plan& plan, std::size_t crew) {
    SheetToWrite sheet{plan.schedule.crews[crew].id,
                       {{"crew"},
                        {"stop", 6},
                        {"component", 26},
                        {"kind"},
                        {"trip, min", 10},
                        {"work, h", 10},
                        time_column(plan, "begin"),
                        time_column(plan, "done"),
                        {"lat", 11},
                        {"lon", 11},
                        {"why", 70}}};
    const Places places(plan.network());
    for (const int number : plan.schedule.routes[crew]) {
        const Task& task = plan.schedule.tasks[number];
        const std::optional<Position> at =
            places.position(Places::of_component(plan.network(), task.component));
        sheet.rows.push_back(
            {sheet.name, static_cast<double>(sheet.rows.size() + 1), plan.id_of(task),
             plan.kind_of(task), std::round(1440 * task.visit.trip),
             std::round(2400 * task.days) / 100, time_value(plan, task.visit.begin),
             time_value(plan, task.visit.end), at ? SheetValue(at->lat) : "",
             at ? SheetValue(at->lon) : "", reason_for(plan, task)});
    }
    return sheet;
}

SheetToWrite inspection_sheet(const Plan& plan) {
    SheetToWrite sheet{"Inspections",
                       {{"component", 26},
                        {"kind"},
                        {"chance of damage, %", 20},
                        {"by"},
                        time_column(plan, "begin")}};
    for (const Task* task : plan.schedule.inspections())
        sheet.rows.push_back({plan.id_of(*task), plan.kind_of(*task),
                              std::round(1000 * task->chance) / 10, plan.crew_of(*task),
                              time_value(plan, task->visit.begin)});
    return sheet;
}

SheetToWrite times_sheet(const Plan& plan, const std::string& name,
                         std::vector<SheetToWrite::Column> columns) {
    const std::string unit = plan.unit();
    columns.insert(columns.end(), {{unit.empty() ? "demand" : unit},
                                   time_column(plan, "expected"),
                                   time_column(plan, "10%"),
                                   time_column(plan, "90%")});
    return {name, std::move(columns)};
}

void add_times(const Plan& plan, std::vector<SheetValue> row, const PowerBack& back,
               SheetToWrite& sheet) {
    for (const double day : {back.likely.mean, back.likely.low, back.likely.high})
        row.push_back(time_value(plan, day));
    sheet.rows.push_back(std::move(row));
}

}  // namespace

std::string plan_workbook(const Plan& plan, const std::string& file) {
    std::vector<SheetToWrite> sheets;
    for (std::size_t crew = 0; crew < plan.schedule.crews.size(); ++crew)
        sheets.push_back(crew_sheet(plan, crew));
    SheetToWrite& places = sheets.emplace_back(times_sheet(plan, "Places", {{"place", 26}}));
    for (const auto& [node, back, chance_dark] : plan.restoration.places)
        add_times(plan, {plan.network().nodes()[node].id, plan.network().nodes()[node].demand},
                  back, places);
    if (!plan.restoration.groups.empty()) {
        SheetToWrite& groups =
            sheets.emplace_back(times_sheet(plan, "Groups", {{"column"}, {"group", 26}}));
        for (const Restoration::Group& group : plan.restoration.groups)
            add_times(plan, {group.column, group.name, group.demand}, group.back, groups);
    }
    if (plan.is_search()) sheets.push_back(inspection_sheet(plan));
    if (!plan.schedule.switching.empty()) {
        SheetToWrite& steps = sheets.emplace_back(SheetToWrite{
            "Switching",
            {{"tie", 26}, {"action"}, time_column(plan, "time"), {"with the repair of", 26}}});
        for (const auto& [day, link, closes] : plan.schedule.switching) {
            const Task* const cause = plan.schedule.task_ending(day);
            steps.rows.push_back({plan.network().links()[link].id, closes ? "close" : "open",
                                  time_value(plan, day),
                                  cause != nullptr ? plan.id_of(*cause) : ""});
        }
    }
    return xlsx_bytes(sheets, file);
}

std::string plan_csv(const Plan& plan) {
    std::vector<std::string> header = {"position", "id",   "kind",
                                       "action",   "days", "demand_waiting"};
    if (plan.schedule.rostered)
        header.insert(header.end(), {"crew", "leave", "trip", "begin", "end"});
    if (plan.is_search()) header.emplace_back("chance");
    std::string text = csv_line(header);
    int position = 0;
    for (const Task& task : plan.schedule.tasks) {
        std::vector<std::string> cells = {
            std::to_string(++position),   csv_text(plan.id_of(task)),
            csv_text(plan.kind_of(task)), task.action,
            fmt::format("{}", task.days), fmt::format("{:.10g}", task.waiting)};
        if (plan.schedule.rostered) {
            cells.push_back(csv_text(plan.crew_of(task)));
            for (const double day :
                 {task.visit.leave, task.visit.trip, task.visit.begin, task.visit.end})
                cells.push_back(fmt::format("{:.6f}", day));
        }
        if (plan.is_search()) cells.push_back(fmt::format("{:.6g}", task.chance));
        text += csv_line(cells);
    }
    return text;
}

}  // namespace gridmend

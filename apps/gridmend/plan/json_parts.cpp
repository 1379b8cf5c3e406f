#include "gridmend/plan/json_parts.hpp"

namespace gridmend {

std::string json_text(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json times_json(const Plan& plan, const PowerBack& back) {
    const std::array<std::pair<std::string, double>, 6> days = {{{"expected", back.kept.mean},
                                                                 {"p10", back.kept.low},
                                                                 {"p90", back.kept.high},
                                                                 {"likely", back.likely.mean},
                                                                 {"earliest", back.likely.low},
                                                                 {"latest", back.likely.high}}};
    Json json;
    for (const auto& [name, day] : days) json[name] = day;
    for (const auto& [name, day] : days) {
        if (plan.clock) json[name + "_at"] = plan.clock->iso(day);
    }
    return json;
}

Json task_json(const Plan& plan, const Task& task) {
    Json json = {
        {"id", plan.id_of(task)},
        {"kind", plan.kind_of(task)},
        {"action", task.action},
        {"days", task.days},
        {"demand_waiting", task.waiting},
        {"restores", task.restores},
        {"waits_for",
         task.waits_for >= 0 ? Json(plan.network().component_id(task.waits_for)) : Json()}};
    if (plan.is_search()) json.update({{"chance", task.chance}, {"repair_days", task.repair_days}});
    if (plan.schedule.rostered)
        json.update(
            {{"crew", plan.crew_of(task)}, {"leave", task.visit.leave}, {"trip", task.visit.trip}});
    json.update({{"begin", task.visit.begin}, {"end", task.visit.end}});
    if (plan.clock)
        json.update({{"begin_at", plan.clock->iso(task.visit.begin)},
                     {"end_at", plan.clock->iso(task.visit.end)}});
    return json;
}

}  // namespace gridmend

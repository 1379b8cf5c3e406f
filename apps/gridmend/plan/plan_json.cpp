#include "gridmend/plan/json_parts.hpp"

namespace gridmend {

namespace {

Json outlook_json(const Outlook& outlook) {
    return {{"expected", outlook.mean}, {"p10", outlook.low}, {"p90", outlook.high}};
}

Json milestones_json(const Plan& plan, const std::vector<Restoration::Milestone>& milestones) {
    Json json = Json::array();
    for (const auto& [share, back] : milestones)
        json.emplace_back(Json{{"share", share}}).update(times_json(plan, back));
    return json;
}

Json curve_json(const std::vector<Outlook>& served, double step) {
    Json curve = Json::array();
    for (const Outlook& point : served)
        curve.emplace_back(Json{{"day", step * static_cast<double>(curve.size())}})
            .update(outlook_json(point));
    return curve;
}

void add_service(const Plan& plan, Json& json) {
    const Network& network = plan.network();
    for (int layer = 0; layer < plan.restoration.layers.size(); ++layer) {
        const auto& [demand, dark, outage, milestones, served] = plan.restoration.layers[layer];
        json["layers"].push_back({{"name", network.layers()[layer]},
                                  {"unit", plan.loaded.unit_of(layer)},
                                  {"demand", demand},
                                  {"dark", dark},
                                  {"outage", outage},
                                  {"milestones", milestones_json(plan, milestones)},
                                  {"curve", curve_json(served, plan.restoration.curve_step)}});
    }
    json["switching"] = Json::array();
    for (const auto& [day, link, closes] : plan.schedule.switching) {
        const Task* const cause = plan.schedule.task_ending(day);
        Json& step = json["switching"].emplace_back(
            Json{{"id", network.links()[link].id},
                 {"action", closes ? "close" : "open"},
                 {"day", day},
                 {"with", cause != nullptr ? Json(plan.id_of(*cause)) : Json()}});
        if (plan.clock) step["day_at"] = plan.clock->iso(day);
    }
}

void add_schedule(const Plan& plan, Json& json) {
    for (const char* list : {"assign", "order", "components"}) json[list] = Json::array();
    for (const Task& task : plan.schedule.tasks) {
        if (task.by_scout) continue;
        if (task.has_crew()) json["assign"].push_back(plan.id_of(task));
        json["order"].push_back(plan.id_of(task));
        json["components"].push_back(task_json(plan, task));
    }
    for (std::size_t crew = 0; plan.schedule.rostered && crew < plan.schedule.crews.size();
         ++crew) {
        Json& route = json["routes"][plan.schedule.crews[crew].id] = Json::array();
        for (const int task : plan.schedule.routes[crew])
            route.push_back(plan.id_of(plan.schedule.tasks[task]));
    }
}

void add_search(const Plan& plan, Json& json) {
    // Each key of an ordered object would be looked for among all the others.
    Json::object_t chances;
    for (int component = 0; component < plan.suspects.size(); ++component)
        chances.Container::emplace_back(plan.network().component_id(component),
                                        plan.suspects[component]);
    json["suspects"] = std::move(chances);
    if (!plan.is_search()) return;
    json["likely"]["outage"] = plan.restoration.replanned_outage;
    for (const char* list : {"inspect", "repair"}) json[list] = Json::array();
    for (const Task* task : plan.schedule.inspections()) {
        Json& own = json["inspect"].emplace_back(Json{{"id", plan.id_of(*task)},
                                                      {"crew", plan.crew_of(*task)},
                                                      {"chance", task->chance},
                                                      {"begin", task->visit.begin}});
        if (plan.clock) own["begin_at"] = plan.clock->iso(task->visit.begin);
    }
    for (const Task& task : plan.schedule.tasks) {
        if (task.chance == 1) json["repair"].push_back(plan.id_of(task));
    }
}

void add_restoration(const Plan& plan, Json& json) {
    const Restoration& times = plan.restoration;
    json["milestones"] = milestones_json(plan, times.milestones);
    Json places = Json::array(), groups = Json::array();
    for (const auto& [node, back, chance_dark] : times.places) {
        const Node& place = plan.network().nodes()[node];
        Json& own = places.emplace_back(Json{{"id", place.id}, {"demand", place.demand}});
        if (plan.has_layers()) own["layer"] = place.layer;
        if (plan.is_search()) own["chance_dark"] = chance_dark;
        own.update(times_json(plan, back));
    }
    for (const auto& [column, name, count, demand, back] : times.groups) {
        groups
            .emplace_back(
                Json{{"column", column}, {"name", name}, {"places", count}, {"demand", demand}})
            .update(times_json(plan, back));
    }
    json["restoration"] = std::move(places);
    json["groups"] = std::move(groups);
    json["curve"] = curve_json(times.served, times.curve_step);
}

Json order_json(const Plan& plan, const DispatchOrder& order) {
    if (order.kind == DispatchOrder::Kind::deadline) {
        return {{"order", "deadline"},    {"id", plan.network().nodes()[order.node].id},
                {"day", order.day},       {"cost", order.cost},
                {"chance", order.chance}, {"chance_without", order.chance_without}};
    }
    return {{"order", order.kind == DispatchOrder::Kind::pin ? "pin" : "forbid"},
            {"id", plan.network().component_id(order.component)},
            {"crew", order.crew},
            {"cost", order.cost}};
}

void add_staffing(const Plan& plan, Json& json) {
    for (const Staffing& option : plan.staffing) {
        Json& row = json["options"].emplace_back(
            Json{{"name", option.name},
                 {"crews", option.crews.count},
                 {"outage", outlook_json(option.outage)},
                 {"milestones", milestones_json(plan, option.milestones)}});
        if (plan.target) row["chance"] = option.chance;
    }
    if (!plan.target) return;
    const std::optional<int> best = fewest_that_meet(plan.staffing, *plan.target);
    json["target"] = {{"share", plan.target->share},
                      {"day", plan.target->day},
                      {"confidence", plan.target->confidence},
                      {"crews", best ? Json(plan.staffing[*best].crews.count) : Json()}};
}

Json changes_json(const Network& network, const Changes& changes) {
    const auto job = [&](int component) {
        return component >= 0 ? Json(network.component_id(component)) : Json();
    };
    Json json = {{"elapsed", changes.elapsed},
                 {"repaired", changes.repaired},
                 {"restored", changes.restored},
                 {"earlier", changes.earlier}};
    for (const char* list : {"new_jobs", "newly_dark", "redirected", "slipped"})
        json[list] = Json::array();
    for (const int component : changes.new_jobs) json["new_jobs"].push_back(job(component));
    for (const int node : changes.newly_dark)
        json["newly_dark"].push_back(network.nodes()[node].id);
    for (const auto& [crew, from, to] : changes.redirected)
        json["redirected"].push_back(
            {{"crew", crew.empty() ? Json() : Json(crew)}, {"from", job(from)}, {"to", job(to)}});
    for (const auto& [node, was, now] : changes.slipped)
        json["slipped"].push_back(
            {{"id", network.nodes()[node].id}, {"was", was}, {"likely", now}});
    return json;
}

}  // namespace

std::string plan_json(const Plan& plan) {
    const Strategy& strategy = plan.question.strategy;
    Json json = {{"method", plan.answer.method},
                 {"objective", Objective::names()[static_cast<int>(strategy.objective.kind)]},
                 {"share", strategy.objective.share},
                 {"flow", flow_names()[static_cast<int>(strategy.flow)]},
                 {"crews", strategy.crews.count},
                 {"samples", plan.answer.choice.samples},
                 {"demand", plan.demand},
                 {"demand_without_power", plan.dark_demand},
                 {"unit", plan.unit()}};
    if (plan.clock) json["now"] = plan.clock->iso(0);
    for (const auto& [name, outlook] :
         {std::pair("days_to_threshold", plan.forecast.days_to_threshold),
          std::pair("days_to_full", plan.forecast.days_to_full),
          std::pair("outage", plan.forecast.outage)}) {
        json["expected"][name] = outlook.mean;
        json["p10"][name] = outlook.low;
        json["p90"][name] = outlook.high;
    }
    json["lower_bound"] = plan.lower_bound;  // NaN is written as null.
    json["gap"] = plan.gap();
    add_schedule(plan, json);
    add_search(plan, json);
    add_restoration(plan, json);
    add_service(plan, json);
    for (const DispatchOrder& order : plan.orders)
        json["orders"].push_back(order_json(plan, order));
    add_staffing(plan, json);
    if (plan.changes) json["changes"] = changes_json(plan.network(), *plan.changes);
    json["notes"] = plan.loaded.notes;
    json["warnings"] = plan.loaded.warnings;
    return json_text(json, 2);
}

}  // namespace gridmend

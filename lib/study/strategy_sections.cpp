#include "study/strategy_sections.hpp"

#include "formats/crews/time_of_day.hpp"
#include "formats/limits.hpp"

namespace gridmend {

namespace {

constexpr std::int64_t most_crews = 1'000'000;
constexpr std::int64_t most_samples = 1'000'000'000'000;
constexpr std::int64_t longest_horizon = 10'000'000;
constexpr std::int64_t largest_block = 1'000'000'000;

std::vector<std::string> belief_names() { return {"pooled", "per-crew"}; }
std::vector<std::string> futures_names() { return {"shared", "independent"}; }
std::vector<std::string> plan_on_names() { return {"belief", "likeliest"}; }
std::vector<std::string> tail_names() { return {"none", "estimate"}; }

void read_horizon(Section& section, int& horizon) {
    if (section.has("horizon") && !section.has_text("horizon")) {
        section.count("horizon", horizon, 1, longest_horizon);
        return;
    }
    std::string full = "full";
    section.text("horizon", full);
    if (full != "full") section.fail("horizon", "must be \"full\" or a number of completions");
}

void refuse_together(const Section& section, const std::string& key,
                     const std::vector<std::string>& others) {
    for (const std::string& other : others) {
        if (section.has(key) && section.has(other))
            section.fail(key, "cannot go with crews." + other);
    }
}

}  // namespace

Flow read_service_section(Section& section) {
    Flow flow = Flow::connectivity;
    section.choice("flow", flow, flow_names());
    section.finish();
    return flow;
}

KnowledgeSettings read_knowledge_section(Section& section) {
    KnowledgeSettings knowledge;
    std::string damage = "known";
    section.choice("damage", damage, {"known", "unknown"});
    knowledge.hidden = damage == "unknown";
    section.number("inspect_hours", knowledge.inspect_hours, {0, KnowledgeSettings::most_hours});
    section.count("scouts", knowledge.scouts, 0, limits::crews);
    section.number("scout_speed", knowledge.scout_speed, {0.01, 100});
    section.choice("plan_on", knowledge.plan_on, plan_on_names());
    section.finish();
    return knowledge;
}

CrewSource read_crews_section(Section& section) {
    CrewSource source;
    auto& [crews, roster, values] = source;
    refuse_together(section, "count", {"fraction"});
    refuse_together(section, "path", {"count", "fraction"});
    refuse_together(section, "travel", {"roads", "speed_kmh"});
    if (section.has("count")) section.count("count", crews.count, 1, most_crews);
    if (!section.has("count") && !section.has("path"))
        section.number("fraction", crews.fraction, Range::positive(1));
    section.allow("count");

    for (const auto& [key, path] :
         {std::pair("path", &roster.crews), std::pair("travel", &roster.travel),
          std::pair("roads", &roster.roads)}) {
        *path = section.path(key);
        values[result_name("crews", key)] =
            path->empty() ? "" : std::get<std::string>(section.effective().find(key)->data);
    }
    section.number("speed_kmh", roster.speed_kmh, {0.01, 1e4});
    values["crew_speed_kmh"] = roster.speed_kmh.value_or(0);
    std::string start;
    section.text("start", start);
    values["crew_start"] = start;
    try {
        if (section.has("start")) roster.start = time_of_start(start);
    } catch (const InputError& error) {
        section.fail("start", error.what());
    }
    crews.preempt = !roster.any();
    section.flag("preempt", crews.preempt);
    section.finish();
    return source;
}

Objective read_objective_section(Section& section) {
    Objective objective;
    section.choice("kind", objective.kind, Objective::names());
    section.number("share", objective.share, Range::positive(1));
    section.finish();
    return objective;
}

PlannerSource read_planner_section(Section& section, const Methods& methods) {
    PlannerSettings planner;
    section.choice("method", planner.method, methods.names());
    section.choice("base", planner.base, methods.bases());
    if (planner.base.empty()) planner.base = methods.default_base(planner.method);
    section.count("budget", planner.budget, 1, most_samples);
    section.count("samples", planner.samples, 1, most_samples);
    read_horizon(section, planner.horizon);
    section.choice("tail", planner.tail, tail_names());
    section.number("discount", planner.discount, Range::positive(1));
    section.choice("belief", planner.belief, belief_names());
    section.choice("futures", planner.futures, futures_names());
    section.count("block", planner.block, 1, largest_block);
    PlannerSource source{planner, section.path("priority")};
    section.finish();
    return source;
}

std::string result_name(const std::string& section, const std::string& key) {
    if (section == "crews" && key != "preempt") return "crew_" + key;
    return key == "kind" || key == "damage" ? section : key;
}

std::map<std::string, CaseValue> case_values(const Strategy& strategy, const std::string& priority,
                                             const Methods& methods) {
    const auto& [crews, objective, planner, flow, knowledge] = strategy;
    std::map<std::string, CaseValue> values{
        {"budget", planner.budget},
        {"samples", planner.samples},
        {"horizon", std::int64_t{planner.horizon}},
        {"tail", tail_names()[static_cast<int>(planner.tail)]},
        {"discount", planner.discount},
        {"belief", belief_names()[static_cast<int>(planner.belief)]},
        {"futures", futures_names()[static_cast<int>(planner.futures)]},
        {"block", std::int64_t{planner.block}},
        {"priority", priority},
    };
    for (auto& [key, value] : values) {
        if (!methods.uses(planner, key)) std::visit([](auto& held) { held = {}; }, value);
    }
    values["method"] = planner.method;
    values["base"] = planner.base;
    values["flow"] = flow_names()[static_cast<int>(flow)];
    values["knowledge"] = knowledge.hidden ? "unknown" : "known";
    values["inspect_hours"] = knowledge.hidden ? knowledge.inspect_hours : 0.0;
    values["scouts"] = std::int64_t{knowledge.hidden ? knowledge.scouts : 0};
    values["scout_speed"] = knowledge.hidden ? knowledge.scout_speed : 0.0;
    values["plan_on"] =
        knowledge.hidden ? plan_on_names()[static_cast<int>(knowledge.plan_on)] : "";
    values["objective"] = Objective::names()[static_cast<int>(objective.kind)];
    values["share"] = objective.share;
    values["crew_fraction"] = crews.count > 0 ? 0.0 : crews.fraction;
    values["crew_count"] = std::int64_t{crews.count};
    values["preempt"] = std::int64_t{crews.preempt};
    return values;
}

}  // namespace gridmend

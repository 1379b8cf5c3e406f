#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "gridmend/plan/json_parts.hpp"
#include "gridmend/plan/wording.hpp"

namespace gridmend {

// The build makes these of the files in page/.
extern const char page_html[], page_style[], page_script[], leaflet_style[], leaflet_script[];

namespace {

/// To within a second, or about a metre. What is infinite becomes null.
Json rounded(double value) {
    return std::isfinite(value) ? Json(std::round(value * 1e5) / 1e5) : Json();
}

Json point_of(const std::optional<Position>& position) {
    return position ? Json::array({std::round(position->lon * 1e6) / 1e6,
                                   std::round(position->lat * 1e6) / 1e6})
                    : Json();
}

Json days_of(const PowerBack& back) {
    return {rounded(back.likely.mean), rounded(back.likely.low), rounded(back.likely.high)};
}

/// What a place may be searched for, besides its id: the texts of its row, but not its numbers.
std::string words_for(const Labels& labels, int node) {
    std::vector<std::string_view> words;
    for (const auto& [heading, texts] : labels) {
        const bool is_ours = is_among(name_key(heading), "kind source status");
        if (!is_ours && !texts[node].empty() && !parse_number(texts[node]))
            words.emplace_back(texts[node]);
    }
    return fmt::format("{}", fmt::join(words, ", ")).substr(0, 200);
}

void add_network(const Plan& plan, Json& data) {
    const Network& network = plan.network();
    const std::vector<double>& power_days =
        plan.is_search() ? plan.restoration.node_days : plan.schedule.power_days;
    Json nodes = Json::array(), links = Json::array();
    std::vector<bool> is_linked(network.nodes().size());  // A household is a source only in name.
    for (const Link& link : network.links()) is_linked[link.from] = is_linked[link.to] = true;
    for (const Node& node : network.nodes()) {
        const int index = static_cast<int>(nodes.size());
        Json& own = nodes.emplace_back(Json{
            {"id", node.id}, {"at", point_of(node.position)}, {"on", rounded(power_days[index])}});
        if (node.source && is_linked[index]) own["source"] = true;
        if (plan.has_layers()) own["layer"] = network.layer_of(index);
        if (node.demand > 0) own["demand"] = node.demand;
        if (std::string words = words_for(plan.loaded.labels, index); !words.empty())
            own["words"] = std::move(words);
    }
    for (const auto& [node, back, chance_dark] : plan.restoration.places)
        nodes[node]["back"] = days_of(back);
    for (const Link& link : network.links())
        links.push_back({link.from, link.to, link.closed ? 1 : 0});
    data["nodes"] = std::move(nodes);
    data["links"] = std::move(links);
}

void add_crews(const Plan& plan, Json& data) {
    Json jobs = Json::array(), crews = Json::array();
    for (const Task& task : plan.schedule.tasks) {
        const auto [is_link, index] = plan.network().components()[task.component];
        jobs.push_back({{"id", plan.id_of(task)},
                        {"kind", plan.kind_of(task)},
                        {is_link ? "link" : "node", index},
                        {"crew", task.visit.crew},
                        {"action", task.action},
                        {"work", rounded(task.days)},
                        {"trip", rounded(task.visit.trip)},
                        {"leave", rounded(task.visit.leave)},
                        {"begin", rounded(task.visit.begin)},
                        {"end", rounded(task.visit.end)},
                        {"why", reason_for(plan, task)}});
        if (task.chance < 1) jobs.back()["chance"] = rounded(task.chance);
    }
    const auto& roster = plan.question.strategy.crews.roster;
    for (const RosteredCrew& crew : plan.schedule.crews) {
        const Hours hours = crew.hours.since(roster ? roster->start : 0);
        const bool at_node = roster && crew.place < plan.network().nodes().size();
        crews.push_back({{"id", crew.id},
                         {"trade", crew.trade},
                         {"yard", crew.place_id},
                         {"at", point_of(crew.position)},
                         {"node", at_node ? Json(crew.place) : Json()},
                         {"duty", {hours.from, hours.length}},
                         {"jobs", plan.schedule.routes[crews.size()]}});
    }
    data["jobs"] = std::move(jobs);
    data["crews"] = std::move(crews);
}

/// Each is a title, and sentences.
Json remarks_of(const Plan& plan) {
    constexpr int most_slips = 20;
    std::vector<std::string> outcomes, options;
    outcomes.reserve(plan.orders.size());
    for (const DispatchOrder& order : plan.orders) outcomes.push_back(outcome_of(plan, order));
    if (plan.target) options.push_back(verdict_on(plan, *plan.target));
    for (const Staffing& option : plan.staffing) {
        options.push_back(fmt::format("With {}, 90% are expected back {}, and the outage is {}.",
                                      option.name,
                                      when_text(plan, option.milestones[1].back.likely.mean),
                                      outage_text(plan, option.outage.mean)));
    }
    return Json::array(
        {Json::array({"Warnings", plan.loaded.warnings}),
         Json::array({"Switching", describe_switching(plan)}),
         Json::array({"Since the last plan",
                      plan.changes ? describe_changes(plan, *plan.changes, most_slips) : Notes()}),
         Json::array({"Your orders", outcomes}), Json::array({"How many crews?", options})});
}

void add_outlook(const std::vector<Restoration::Milestone>& milestones,
                 const std::vector<Outlook>& curve, Json& data) {
    for (const char* list : {"milestones", "served"}) data[list] = Json::array();
    for (const auto& [share, back] : milestones)
        data["milestones"].push_back({{"name", share_text(share)}, {"back", days_of(back)}});
    for (const Outlook& served : curve)
        data["served"].push_back({rounded(served.mean), rounded(served.low), rounded(served.high)});
}

Json page_data(const Plan& plan) {
    const Restoration& times = plan.restoration;
    Json data = {{"headline", headline(plan)},  {"unit", plan.unit()},
                 {"total", times.demand},       {"step", times.curve_step},
                 {"remarks", remarks_of(plan)}, {"clock", nullptr}};
    if (plan.clock) {
        data["clock"] = {{"start", plan.clock->start()}, {"zone", plan.clock->zone()}};
        for (const auto& [day, seconds] : plan.clock->offsets())
            data["clock"]["offsets"].push_back({day, seconds});
    }
    add_outlook(times.milestones, times.served, data);
    data["service"] = service_word(plan);
    for (const char* list : {"layers", "groups"}) data[list] = Json::array();
    for (int layer = 0; plan.has_layers() && layer < times.layers.size(); ++layer) {
        const Restoration::Layer& own = times.layers[layer];
        add_outlook(own.milestones, own.served,
                    data["layers"].emplace_back(Json{{"name", plan.network().layers()[layer]},
                                                     {"unit", plan.loaded.unit_of(layer)},
                                                     {"total", own.demand},
                                                     {"dark", own.dark}}));
    }
    for (const Restoration::Group& group : times.groups)
        data["groups"].push_back({{"column", group.column},
                                  {"id", group.name},
                                  {"demand", group.demand},
                                  {"back", days_of(group.back)}});
    add_network(plan, data);
    add_crews(plan, data);
    return data;
}

}  // namespace

bool has_leaflet() { return leaflet_script[0] != '\0'; }

// Users' text is only in the data, which holds no "<", and scripts put it on the page as text
// nodes.
std::string plan_page(const Plan& plan) {
    std::string page = replaced(page_html, "@STYLE@", std::string(leaflet_style) + page_style);
    page = replaced(
        replaced(page, "@LEAFLET@", replaced(leaflet_script, "//# sourceMappingURL", "// ")),
        "@SCRIPT@", page_script);
    return replaced(page, "@DATA@", replaced(json_text(page_data(plan)), "<", "\\u003c"));
}

}  // namespace gridmend

#include <cmath>

#include "gridmend/plan/json_parts.hpp"
#include "gridmend/plan/wording.hpp"
#include "network/places.hpp"

namespace gridmend {

namespace {

Json coordinates_of(const std::optional<Position>& position) {
    const auto [lon, lat] = position.value_or(Position{});
    return Json::array({std::round(lon * 1e7) / 1e7, std::round(lat * 1e7) / 1e7});
}

Json feature(const char* type, Json coordinates, Json properties) {
    return {{"type", "Feature"},
            {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}},
            {"properties", std::move(properties)}};
}

}  // namespace

// A GIS takes a property called "id" for its own number where it can, so ids are under "name".
std::string plan_geojson(const Plan& plan) {
    const Network& network = plan.network();
    const Places places(network);
    Json features = Json::array();
    for (std::size_t number = 0; number < plan.schedule.crews.size(); ++number) {
        const RosteredCrew& crew = plan.schedule.crews[number];
        const std::vector<int>& route = plan.schedule.routes[number];
        Json line = Json::array();
        if (crew.position && !route.empty() &&
            plan.schedule.tasks[route.front()].action != "continue")
            line.push_back(coordinates_of(crew.position));
        int stop = 0;
        for (const int position : route) {
            const Task& task = plan.schedule.tasks[position];
            line.push_back(
                coordinates_of(places.position(Places::of_component(network, task.component))));
            Json properties = {{"feature", "job"},
                               {"name", plan.id_of(task)},
                               {"crew", crew.id},
                               {"stop", ++stop},
                               {"why", reason_for(plan, task)}};
            properties.update(task_json(plan, task));
            properties.erase("id");
            features.push_back(feature("Point", line.back(), std::move(properties)));
        }
        if (line.size() > 1)
            features.push_back(feature("LineString", std::move(line),
                                       {{"feature", "route"},
                                        {"name", crew.id},
                                        {"crew", crew.id},
                                        {"end", plan.schedule.tasks[route.back()].visit.end}}));
    }
    for (const auto& [node, back, chance_dark] : plan.restoration.places) {
        const Node& place = network.nodes()[node];
        Json properties = {{"feature", "place"}, {"name", place.id}, {"demand", place.demand}};
        if (plan.has_layers()) properties["layer"] = place.layer;
        properties.update(times_json(plan, back));
        features.push_back(feature("Point", coordinates_of(place.position), std::move(properties)));
    }
    return json_text({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

}  // namespace gridmend

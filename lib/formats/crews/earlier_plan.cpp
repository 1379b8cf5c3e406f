#include "formats/crews/earlier_plan.hpp"

#include "common/input_error.hpp"
#include "formats/grid/json_tree.hpp"
#include "formats/text.hpp"

namespace gridmend {

EarlierPlan read_earlier_plan(InputFiles& files, const std::filesystem::path& file,
                              const Network& network) {
    const JsonTree json = parse_json_tree(read_text(files, file), file.string());
    if (json["order"].type != JsonTree::Type::array)
        throw InputError({file.string()}, "this is not what plan --json prints");
    const auto components = [&](const JsonTree& ids) {
        std::vector<int> list;
        for (const JsonTree& id : ids.items) {
            const std::optional<int> component = network.find_component(id.text);
            if (!component)
                throw InputError({file.string()},
                                 quote(id.text) + " is not a component of this network");
            list.push_back(*component);
        }
        return list;
    };
    EarlierPlan plan{.order = components(json["order"]),

                     .now = json["now"].text};
    const JsonTree& routes = json["routes"];
    for (std::size_t i = 0; routes.type == JsonTree::Type::object && i < routes.items.size();
         i += 2) {
        plan.routes[routes.items[i].text] = components(routes.items[i + 1]);
    }
    for (const JsonTree& place : json["restoration"].items) {
        if (const std::optional<double> day = parse_number(place["likely"].text))
            plan.restoration[place["id"].text] = *day;
    }
    return plan;
}

}  // namespace gridmend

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
    EarlierPlan plan;
    const JsonTree& routes = json["routes"];
    for (std::size_t i = 0; routes.type == JsonTree::Type::object && i < routes.items.size();
         i += 2) {
        std::vector<int>& route = plan.routes[routes.items[i].text];
        for (const JsonTree& id : routes.items[i + 1].items) {
            const std::optional<int> component = network.find_component(id.text);
            if (!component)
                throw InputError({file.string()},
                                 quote(id.text) + " is not a component of this network");
            route.push_back(*component);
        }
    }
    return plan;
}

}  // namespace gridmend

#include "gridmend/plan/order_flags.hpp"

#include <fmt/format.h>

#include "formats/columns/amounts.hpp"
#include "formats/id_index.hpp"

namespace gridmend {

namespace {

/// Ids may hold "=", so it splits where the left side is one of them.
std::pair<int, std::string> id_and_rest(const std::string& order, const std::string& text,
                                        const IdIndex& ids, std::string_view form,
                                        std::string_view noun) {
    if (text.find('=') == std::string::npos)
        throw InputError({order}, fmt::format("write {}", form));
    for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
        if (const std::optional<int> found = ids.find(std::string(trim(text.substr(0, at)))))
            return {*found, std::string(trim(text.substr(at + 1)))};
    }
    const std::string id = text.substr(0, text.rfind('='));
    throw InputError(
        {order}, fmt::format("{} is not a {} of the network{}", quote(id), noun, ids.suggest(id)));
}

double day_for(const std::string& order, const std::string& text,
               const std::optional<WallClock>& clock) {
    std::optional<double> day = parse_duration(text);
    if (!day && !clock)
        throw InputError({order},
                         "give the time with its unit, as in 36h or 3d; a clock time needs --now");
    try {
        if (!day && clock) day = clock->day_of(text);
    } catch (const InputError& error) {
        throw InputError({order},
                         fmt::format("the time {}, nor one with a unit such as 36h", error.what()));
    }
    if (!day || *day <= 0) throw InputError({order}, "that time has passed");
    return *day;
}

}  // namespace

void OrderFlags::add_to(std::vector<Option>& options) {
    const std::string group = "Orders and targets";
    options.insert(
        options.end(),
        {{"--pin", &pins_, "JOB=CREW", "That crew does that job; repeatable", false, group},
         {"--forbid", &bans_, "JOB=CREW", "That crew does not; repeatable", false, group},
         {"--deadline", &deadlines_, "PLACE=TIME",
          "A node needs power within a time such as 36h, or by a clock time; repeatable", false,
          group},
         {"--target", &target_, "SHARE=TIME",
          "Find the fewest crews that bring so much back by then, as in 90%=3d", false, group},
         {"--confidence", &confidence_, "C",
          "With which to meet a target or a deadline (default 0.9)", false, group}});
}

std::vector<DispatchOrder> OrderFlags::orders(const Network& network,
                                              const std::optional<WallClock>& clock) const {
    require(confidence_ > 0 && confidence_ < 1, "--confidence must be between 0 and 1");
    IdIndex components, nodes;
    for (int component = 0; names_crews() && component < network.components().size(); ++component)
        components.add(network.component_id(component));
    for (int node = 0; !deadlines_.empty() && node < network.nodes().size(); ++node)
        nodes.add(network.nodes()[node].id);
    std::vector<DispatchOrder> all;
    for (const auto& [kind, flag, texts] :
         {std::tuple(DispatchOrder::Kind::pin, "--pin ", &pins_),
          std::tuple(DispatchOrder::Kind::forbid, "--forbid ", &bans_)}) {
        for (const std::string& text : *texts) {
            DispatchOrder& order = all.emplace_back(DispatchOrder{kind, flag + text});
            std::tie(order.component, order.crew) = id_and_rest(
                order.text, text, components,
                "JOB=CREW; to hold a job back from all crews, give it a ready_day", "component");
        }
    }
    for (const std::string& text : deadlines_) {
        DispatchOrder& order =
            all.emplace_back(DispatchOrder{DispatchOrder::Kind::deadline, "--deadline " + text});
        const auto [node, time] =
            id_and_rest(order.text, text, nodes, "PLACE=TIME, as in hospital=36h", "node");
        if (!network.connected(node))
            throw InputError({order.text},
                             "no source reaches that place, even with nothing damaged");
        order.node = node;
        order.day = day_for(order.text, time, clock);
    }
    return all;
}

std::optional<Target> OrderFlags::target(const std::optional<WallClock>& clock) const {
    if (target_.empty()) return std::nullopt;
    const std::string order = "--target " + target_,
                      share = std::string(trim(target_.substr(0, target_.find('='))));
    const bool in_percent = share.ends_with('%');
    const double value =
        parse_number(share.substr(0, share.size() - (in_percent ? 1 : 0))).value_or(0) /
        (in_percent ? 100 : 1);
    if (target_.find('=') == std::string::npos || value <= 0 || value > 1)
        throw InputError({order}, "write SHARE=TIME, as in 90%=3d");
    return Target{value,
                  day_for(order, std::string(trim(target_.substr(target_.find('=') + 1))), clock),
                  confidence_};
}

}  // namespace gridmend

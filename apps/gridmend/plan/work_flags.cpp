#include "gridmend/plan/work_flags.hpp"

#include <fmt/format.h>

#include <set>

#include "formats/text.hpp"

namespace gridmend {

namespace {

/// VALUE, or KIND=VALUE.
struct ForKind {
    std::string kind;  ///< Empty for all.
    std::string value;
};

std::vector<ForKind> by_kind(std::string_view option, const std::vector<std::string>& given,
                             const Network& network) {
    std::set<std::string> kinds;
    for (const auto& [name, kind] : built_in_kinds()) kinds.insert(name);
    for (int component = 0; component < network.components().size(); ++component)
        kinds.insert(network.component_kind(component));
    std::vector<ForKind> all;
    for (const std::string& text : given) {
        const std::size_t equals = text.find('=');
        const bool for_all = equals == std::string::npos;
        all.push_back({for_all ? "" : lower(trim(text.substr(0, equals))),
                       lower(trim(for_all ? text : text.substr(equals + 1)))});
        if (!for_all)
            one_of(fmt::format("the kind of {}", option), all.back().kind,
                   {kinds.begin(), kinds.end()});
    }
    return all;
}

}  // namespace

void WorkFlags::add_to(std::vector<Option>& options) {
    const std::string group = "Work";
    options.insert(options.end(),
                   {{"--law", &laws_, "[KIND=]LAW",
                     "Of repair times: exponential (default), fixed, lognormal, gamma or weibull",
                     false, group},
                    {"--spread", &spreads_, "[KIND=]S",
                     "Their standard deviation over their mean (default 0.5)", false, group},
                    {"--times", &times_, "SOURCE",
                     "Of the mean for each state: paper (default) or hazus", false, group},
                    {"--trades", &trades_, "KIND=TRADE",
                     "The trade that a kind's jobs need; repeatable", false, group}});
}

void WorkFlags::apply_to(DamageModel& model, const Network& network,
                         std::vector<std::string>& warnings) const {
    WorkSettings& work = model.work;
    Kinds& kinds = model.kinds;
    add_kinds_of(network, kinds, work);
    const bool asks_for_hazus = one_of("--times", times_, {"paper", "hazus"}) == 1;
    work.hazus_times |= asks_for_hazus;
    for (const auto& [kind, name] : by_kind("--law", laws_, network)) {
        (kind.empty() ? work.law : kinds[kind].law) =
            static_cast<WorkLaw::Kind>(one_of("--law", name, WorkLaw::names()));
    }
    std::map<std::string, double> own_spreads;
    for (const auto& [kind, text] : by_kind("--spread", spreads_, network)) {
        const double spread = number_argument("--spread", text);
        require(spread >= 0 && spread <= WorkLaw::most_spread,
                fmt::format("--spread must be from 0 to {}", WorkLaw::most_spread));
        (kind.empty() ? work.spread.emplace() : own_spreads[kind]) = spread;
    }
    for (auto& [name, kind] : kinds) {
        if (asks_for_hazus) take_hazus_times(kind, work);
    }
    for (const auto& [kind, spread] : own_spreads) kinds[kind].spread.emplace().fill(spread);
    for (const auto& [kind, trade] : by_kind("--trades", trades_, network)) {
        require(!kind.empty(), "--trades takes KIND=TRADE, as in distribution=line");
        kinds[kind].trade = trade;
    }
    settle_kinds(kinds, network, work, warnings);
}

}  // namespace gridmend

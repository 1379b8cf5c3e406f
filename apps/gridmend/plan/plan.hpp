#pragma once

#include "advice/changes.hpp"
#include "advice/orders.hpp"
#include "advice/staffing.hpp"
#include "formats/network_reader.hpp"
#include "formats/wall_clock.hpp"

namespace gridmend {

/// The answer of `gridmend plan`.
struct Plan {
    const LoadedNetwork& loaded;
    Question question;  ///< With the crews that were chosen.
    Answer answer;
    Schedule schedule;
    Forecast forecast;
    Restoration restoration;
    std::optional<WallClock> clock;
    std::vector<DispatchOrder> orders;
    std::vector<Staffing> staffing;  ///< Empty unless crews were compared.
    std::optional<Target> target;
    std::optional<Changes> changes;
    double lower_bound = not_available;  ///< On the expected objective of any policy.
    double demand = 0;                   ///< Weighted.
    double dark_demand = 0;              ///< Likewise, and as expected where damage is hidden.
    std::vector<double> suspects;        ///< There, each component's chance of damage.

    bool is_search() const { return question.strategy.knowledge.hidden; }

    /// The share of the plan's expected objective that lies above the bound.
    double gap() const {
        const double own = (is_for_outage() ? forecast.outage : forecast.days_to_threshold).mean;
        return own <= lower_bound ? 0 : 1 - lower_bound / own;
    }
    bool is_for_outage() const {
        return question.strategy.objective.kind == Objective::Kind::outage;
    }
    const Network& network() const { return loaded.network; }
    bool has_layers() const { return network().layers().size() > 1; }

    /// Of all demand together. Layers have none in common.
    std::string unit() const { return has_layers() ? "" : loaded.demand_unit; }
    const std::string& id_of(const Task& task) const {
        return network().component_id(task.component);
    }
    const std::string& kind_of(const Task& task) const {
        return network().component_kind(task.component);
    }
    const std::string& crew_of(const Task& task) const {
        return schedule.crews[task.visit.crew].id;
    }
};

/// For people, with the `next` jobs of each list.
std::string plan_text(const Plan& plan, int next);

std::string plan_json(const Plan& plan);
std::string plan_csv(const Plan& plan);
std::string plan_page(const Plan& plan);

/// The network has positions.
std::string plan_geojson(const Plan& plan);

/// `file` is named by errors.
std::string plan_workbook(const Plan& plan, const std::string& file);

/// Whether this build's pages can pan and zoom.
bool has_leaflet();

}  // namespace gridmend

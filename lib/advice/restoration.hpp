#pragma once

#include "advice/futures.hpp"

namespace gridmend {

/// When power is back, in days.
struct PowerBack {
    Outlook kept;    ///< If crews keep to the plan.
    Outlook likely;  ///< If it is made again after each repair. People are shown this one.
};

/// The places of one value in one column of the node table.
struct Grouping {
    std::string column;
    std::vector<std::string> labels;  ///< Per node. One with an empty label is in no group.
};

/// When power will be back, under one plan. Demand is not weighted, except in a sum of several
/// layers.
struct Restoration {
    struct Place {
        int node;
        PowerBack back;  ///< A future in which it has power all along counts as day 0.
        double chance_dark = 1;
    };
    struct Group {
        std::string column;
        std::string name;
        int places = 0;     ///< That are dark.
        double demand = 0;  ///< Likewise.
        PowerBack back;     ///< For the last of them.
    };
    struct Milestone {
        double share;  ///< Of the demand that is dark.
        PowerBack back;
    };
    struct Layer {
        double demand = 0;
        double dark = 0;
        double outage = 0;  ///< Expected, if crews keep to the plan.
        std::vector<Milestone> milestones;
        std::vector<Outlook> served;
    };

    /// Where `weights_matter`: each of the network's, with fields like those of the whole.
    std::vector<Layer> layers;
    double demand = 0;
    double dark = 0;
    std::vector<Place> places;          ///< Each dark node with demand, in the network's order.
    std::vector<Group> groups;          ///< Those with such a place.
    std::vector<Milestone> milestones;  ///< Half, 90% and all.
    double replanned_outage = not_available;  ///< Weighted, where damage is hidden.
    std::vector<double>
        node_days;  ///< There, per node: when it is likely to get power, or 0 if it probably has.
    double curve_step = 0;        ///< Days.
    std::vector<Outlook> served;  ///< The demand with power, at day 0 and after each step, if crews
                                  ///< keep to the plan.
};

/// The plan's situation is `for_futures`.
std::vector<Restoration::Milestone> milestones(const PlanFutures& plan, Executor& executor);

Restoration restoration(const Question& question, const Choice& choice,
                        const std::vector<Grouping>& groupings, Executor& executor);

}  // namespace gridmend

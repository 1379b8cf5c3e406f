#pragma once

#include "advice/question.hpp"

namespace gridmend {

/// What a dispatcher tells the planner.
struct DispatchOrder {
    enum class Kind { pin, forbid, deadline };

    Kind kind = Kind::pin;
    std::string text;   ///< As it was given, for messages.
    int component = 0;  ///< Of a pin or a ban, with the crew's id.
    std::string crew;
    int node = 0;  ///< Of a deadline, with its day.
    double day = 0;

    // What comes of it.
    double cost = 0;    ///< The expected outage that the plan would save without this order alone.
    double chance = 0;  ///< Of meeting a deadline.
    double chance_without = 0;  ///< The same, in that other plan.
};

/// Bars crews from jobs as the pins and bans say. If there are any, the question has a roster.
/// Throws InputError, naming the order, if one cannot be obeyed.
Question with_orders(Question question, const std::vector<DispatchOrder>& orders);

/// The best plan that obeys the orders, and meets each deadline with this `confidence` or as nearly
/// as can be.
Answer obey(const Question& question, const std::vector<DispatchOrder>& orders, double confidence,
            Executor& executor);

/// Fills in what comes of each order in `plan`, which `obey` gave.
void price(std::vector<DispatchOrder>& orders, const Question& question, const Answer& plan,
           Executor& executor);

}  // namespace gridmend

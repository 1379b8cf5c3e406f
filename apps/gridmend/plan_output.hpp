#pragma once

#include "formats/network_reader.hpp"
#include "gridmend/plan.hpp"

namespace gridmend {

/// For people: the crews' jobs, and the `next` jobs after them.
void print_plan(const Plan& plan, int next);

void print_plan_json(const Plan& plan, const LoadedNetwork& read);
void print_plan_csv(const Plan& plan);

}  // namespace gridmend

// gridmend with one more rule, built outside the project from the installed package.

#include <algorithm>

#include "gridmend/program.hpp"

namespace {

/// The least expected work first.
gridmend::Order quickest_first(const gridmend::Situation& situation) {
    gridmend::Order order = gridmend::identity_order(situation.graph.jobs());
    std::ranges::stable_sort(order, {}, [&](int job) { return situation.graph.mean_days()[job]; });
    return order;
}

}  // namespace

int main(int argc, char** argv) {
    return gridmend::run_program(argc, argv, {{"quickest", quickest_first}});
}

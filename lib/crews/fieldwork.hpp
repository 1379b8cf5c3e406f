#pragma once

#include <cstdint>
#include <vector>

namespace gridmend {

/// An unbroken stretch of one crew's work on one component, in days.
struct Shift {
    int component = 0;
    int crew = 0;
    double start = 0;
    double end = 0;
};

/// What the crews have done so far, and their orders.
struct Fieldwork {
    int epoch = 0;  ///< Repairs completed.
    double day = 0;
    std::int64_t moves = 0;
    std::vector<double> work_left;    ///< Days, per component.
    std::vector<double> repaired_at;  ///< Day, per component; 0 until repaired.
    std::vector<int> open_shift;      ///< Per crew, an index into `shifts`; -1 if idle.
    std::vector<int> order;           ///< The last decision's components, first served first.
    std::vector<Shift> shifts;
};

}  // namespace gridmend

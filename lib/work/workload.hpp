#pragma once

namespace gridmend {

/// What decides whether a method can plan some damage.
struct Workload {
    enum class Chance {
        memoryless,  ///< All work is exponential.
        none,        ///< All work is fixed.
        other
    };

    int damaged = 0;
    Chance chance = Chance::memoryless;
};

}  // namespace gridmend

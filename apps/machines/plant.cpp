#include "plant.hpp"

#include <array>

namespace machines {

namespace {

constexpr int broken = 2;
constexpr std::array<double, broken + 1> share_lost = {0, 0.2, 1};

}  // namespace

Plant::Plant(int machines, int crews) : wear_(machines, 1), crews_(crews) {}

double Plant::run_period(std::span<const int> maintained, gridmend::RandomStream& luck) {
    for (int i = 0; i < machines(); ++i) {
        const bool wears = luck.below(10) <= i % 4;
        if (wears && wear_[i] < broken) ++wear_[i];
    }
    for (const int i : maintained) wear_[i] = 0;
    ++period_;
    double cost = 0;
    for (int i = 0; i < machines(); ++i) cost += (1 + 2 * (i % 3)) * share_lost[wear_[i]];
    return cost;
}

std::vector<int> Plant::most_worn() const {
    std::vector<int> chosen;
    chosen.reserve(crews_);
    for (int state = broken; state >= 0; --state) {
        for (int i = 0; i < machines() && chosen.size() < crews_; ++i) {
            if (wear_[i] == state) chosen.push_back(i);
        }
    }
    return chosen;
}

}  // namespace machines

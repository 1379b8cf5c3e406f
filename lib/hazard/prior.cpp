#include "hazard/prior.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace gridmend {

double Prior::Component::mean_days() const {
    double days = 0;
    for (const Grade& grade : grades) days += grade.share * grade.days;
    return days;
}

const Prior::Grade& Prior::Component::grade_at(double quantile) const {
    for (const Grade& grade : grades) {
        quantile -= grade.share;
        if (quantile < 0) return grade;
    }
    return grades.back();
}

Prior::Component Prior::Component::of_chances(std::vector<Grade> grades) {
    std::erase_if(grades, [](const Grade& grade) { return !(grade.share > 0); });
    double chance = 0;
    for (const Grade& grade : grades) chance += grade.share;
    for (Grade& grade : grades) grade.share /= chance;
    return {std::min(chance, 1.0), false, std::move(grades)};
}

int Prior::suspects() const {
    return static_cast<int>(
        std::ranges::count_if(components, [](const Component& one) { return one.chance > 0; }));
}

}  // namespace gridmend

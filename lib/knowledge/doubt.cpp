#include "knowledge/doubt.hpp"

#include <span>
#include <vector>

namespace gridmend {

void Doubt::World::draw(const Doubt& doubt, RandomStream random) {
    doubt.evidence->posterior.draw(random, broken_, lit_);
    work_.clear();
    for (const Suspect& suspect : doubt.suspects) {
        if (broken_[suspect.in_whole] == 0) {
            work_.push_back(0);
        } else if (suspect.found) {
            work_.push_back(suspect.found->quantile(random.uniform()));
        } else {
            const Prior::Grade& grade = suspect.prior->grade_at(random.uniform());
            work_.push_back(WorkLeft(grade.law, grade.days, 0).quantile(random.uniform()));
        }
    }
}

std::vector<double> Doubt::in_whole(std::span<const double> days) const {
    std::vector<double> all(whole->jobs());
    for (std::size_t job = 0; job < days.size(); ++job) all[suspects[job].in_whole] = days[job];
    return all;
}

double Doubt::expected_dark() const {
    double dark = 0;
    for (int vertex = 0; vertex < whole->vertices(); ++vertex)
        dark += whole->demand(vertex) * (1 - evidence->posterior.lit()[vertex]);
    return dark;
}

}  // namespace gridmend

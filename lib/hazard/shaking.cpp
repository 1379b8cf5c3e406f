#include "hazard/shaking.hpp"

#include <cmath>

#include "hazard/correlated_field.hpp"

namespace gridmend {

Shaking::Shaking(std::vector<GroundMotion> motions, const Scatter& scatter,
                 const std::vector<Position>& positions)
    : motions_(std::move(motions)), scatter_(scatter) {
    for (const Position& position : positions) points_.push_back(to_point(position));
}

std::vector<double> Shaking::sample(const StreamKey& key) const {
    RandomStream random(key.with(Purpose::shaking), 0);
    std::vector<double> ln_motion(motions_.size());
    if (scatter_.kind == Scatter::Kind::independent) {
        for (std::size_t i = 0; i < motions_.size(); ++i) {
            ln_motion[i] = std::hypot(motions_[i].tau, motions_[i].phi) * random.normal();
        }
    } else if (scatter_.kind == Scatter::Kind::correlated) {
        const double between = random.normal();
        const auto within = correlated_field(points_, scatter_.correlation_km, random);
        for (std::size_t i = 0; i < motions_.size(); ++i) {
            ln_motion[i] = motions_[i].tau * between + motions_[i].phi * within[i];
        }
    }
    for (std::size_t i = 0; i < motions_.size(); ++i) ln_motion[i] += motions_[i].ln_median;
    return ln_motion;
}

double Shaking::sigma(int component) const {
    const GroundMotion& motion = motions_[component];
    return scatter_.kind == Scatter::Kind::none ? 0 : std::hypot(motion.tau, motion.phi);
}

}  // namespace gridmend

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "hazard/prior.hpp"
#include "knowledge/evidence.hpp"

namespace gridmend {

/// What a planner does not know about the jobs of its situation. Each job is a *suspect*: a visit
/// to it is an inspection, and then a repair if it is damaged.
struct Doubt {
    struct Suspect {
        double chance = 1;
        double inspect_days = 0;  ///< None if it has been found damaged, or the outages prove that.
        double repair_days = 0;   ///< Expected, if it is damaged.
        std::optional<WorkLeft> found;
        const Prior::Component* prior = nullptr;
        int in_whole = 0;  ///< Its job there.

        bool is_sure() const { return chance == 1; }
        double expected_days() const { return inspect_days + chance * repair_days; }
    };

    /// Damage that is drawn to agree with all that is known. It belongs to one thread.
    class World {
      public:
        void draw(const Doubt& doubt, RandomStream random);

        /// Per job, its days of repair. They are 0 if it is sound.
        const std::vector<double>& work() const { return work_; }

      private:
        std::vector<char> broken_, lit_;
        std::vector<double> work_;
    };

    std::vector<Suspect> suspects;  ///< Per job.
    std::vector<char> watched;      ///< Per vertex: it is seen when it gets power.

    std::shared_ptr<const Prior> prior;
    std::shared_ptr<const Evidence> evidence;
    std::shared_ptr<const DamageGraph> whole;  ///< That of the evidence. It knows its nodes.

    /// The weighted demand that is expected to be cut off now.
    double expected_dark() const;

    /// Days that are per job, for the jobs of `whole`. The others get 0.
    std::vector<double> in_whole(std::span<const double> days) const;
};

}  // namespace gridmend

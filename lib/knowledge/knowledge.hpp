#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "crews/fieldwork.hpp"
#include "crews/settings.hpp"
#include "hazard/scenario.hpp"
#include "knowledge/settings.hpp"
#include "service/damage_graph.hpp"

namespace gridmend {

struct Doubt;

/// What a planner is shown of the damage.
struct Sight {
    DamageGraph graph;           ///< Its `mean_days` are the work that is expected to be left.
    std::vector<WorkLeft> work;  ///< Per job, or empty.
    std::shared_ptr<const Doubt> doubt;
    std::vector<int> proven;  ///< Components that need no inspection, though they have had none.
};

/// What can a planner see? This is the knowledge of one recovery. It keeps no state but the
/// Fieldwork that it is given.
class Knowledge {
  public:
    virtual ~Knowledge() = default;

    /// Whether a planner may be shown how things really are.
    virtual bool is_full() const = 0;

    /// All that a crew may be sent to, with the work that it begins with there.
    virtual const Scenario& errands() const = 0;

    /// Per component, the day of its repair. It is 0 if there is no damage, and otherwise infinite
    /// until then.
    virtual std::vector<double> days_done(const Fieldwork& state) const = 0;

    virtual Sight see(const Fieldwork& state) const = 0;

    /// Per component, the chance of damage that a planner is shown. Empty if it is shown the truth.
    virtual std::vector<double> chances(const Fieldwork& /*state*/) const { return {}; }

    /// Lets crews know what they have just found. The first call is at day 0.
    virtual void learn(Fieldwork& /*state*/) const {}
};

/// `damage` is the graph of `scenario`. The first three must outlive the result.
std::unique_ptr<Knowledge> make_knowledge(const Network& network, const Scenario& scenario,
                                          const DamageGraph& damage, Flow flow,
                                          const KnowledgeSettings& settings, std::uint64_t seed);

/// The crews that go out when so much is `damaged`. To search, they need routes, and have scouts.
CrewSettings crews_to_send(CrewSettings crews, const KnowledgeSettings& settings, int damaged);

}  // namespace gridmend

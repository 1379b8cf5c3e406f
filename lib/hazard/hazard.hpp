#pragma once

#include <cstdint>
#include <vector>

#include "formats/damage_list.hpp"
#include "hazard/kinds.hpp"
#include "hazard/prior.hpp"
#include "hazard/scenario.hpp"
#include "hazard/shaking.hpp"
#include "network/network.hpp"

namespace gridmend {

/// A source of scenarios for one network.
class Hazard {
  public:
    virtual ~Hazard() = default;

    /// A pure function. A component's work is the quantile of its law at a draw that
    /// depends on nothing but `seed`, `index` and the component's number.
    Scenario scenario(std::uint64_t seed, std::uint32_t index) const;

    /// Each component's chances over all scenarios. Throws InputError if a hazard does not know
    /// them.
    virtual Prior prior() const;

  private:
    /// A scenario without its index and its realised work.
    virtual Scenario damage(const StreamKey& key) const = 0;
};

/// Damage drawn from fragility curves and rates of repair, independently for each component given
/// the shaking.
class ShakingHazard final : public Hazard {
  public:
    /// Throws InputError if a kind of the network has no curves in `kinds`.
    ShakingHazard(Shaking shaking, const Network& network, const Kinds& kinds);

    Prior prior() const override;

  private:
    Prior::Component prior_of_pipe(int component) const;
    Scenario damage(const StreamKey& key) const override;

    Shaking shaking_;
    std::vector<ComponentKind> kinds_;
    std::vector<int> kind_of_;     ///< Per component, an index into `kinds_`.
    std::vector<double> pipe_km_;  ///< Per component, if any is a pipe.
    std::shared_ptr<const std::vector<JobTerms>> terms_;
};

/// Damage as a list has it. Scenarios differ in their work, and in the rows that are not known.
class ObservedHazard final : public Hazard {
  public:
    /// What the list leaves out is undamaged, or else as `elsewhere` has it. That also gives the
    /// chance and the grades that an unknown row lacks. Throws InputError if a row has no days and
    /// neither has its kind, or has no chance.
    ObservedHazard(const std::vector<DamageRow>& rows, const Network& network,
                   const Kinds& kinds = built_in_kinds(), Prior elsewhere = {});

    Prior prior() const override { return prior_; }

    /// Whether any component may or may not be damaged.
    bool leaves_doubt() const;

  private:
    void add_known(const DamageRow& row, const ComponentKind& kind);
    void add_unknown(const DamageRow& row, const ComponentKind& kind, const std::string& id);
    Scenario damage(const StreamKey& key) const override;

    Scenario observed_;
    Prior prior_;
};

/// `scenario` with all that may be damaged in it, at the work that is expected if it is.
Scenario with_all_suspects(Scenario scenario, const Prior& prior);

}  // namespace gridmend

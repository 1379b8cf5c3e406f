#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "knowledge/doubt.hpp"
#include "knowledge/knowledge.hpp"

namespace gridmend {

/// Planners see which places with demand are dark, when the others got power, and what crews have
/// inspected. A crew's first work at a component is its inspection.
class HiddenDamage final : public Knowledge {
  public:
    /// `truth` must outlive it.
    HiddenDamage(const Network& network, const Scenario& truth, Flow flow,
                 KnowledgeSettings settings, std::uint64_t seed);

    bool is_full() const override { return false; }
    const Scenario& errands() const override { return errands_; }
    std::vector<double> days_done(const Fieldwork& state) const override;
    Sight see(const Fieldwork& state) const override;
    std::vector<double> chances(const Fieldwork& state) const override;
    void learn(Fieldwork& state) const override;

  private:
    Clues clues_of(const Fieldwork& state) const;
    std::shared_ptr<const Evidence> evidence_of(const Fieldwork& state) const;
    std::vector<int> suspected(const Evidence& evidence) const;
    std::vector<int> likeliest(const Evidence& evidence) const;
    Doubt::Suspect suspect(int job, double chance, const Fieldwork& state) const;

    const Scenario& truth_;
    KnowledgeSettings settings_;
    StreamKey streams_;
    Scenario errands_;
    std::shared_ptr<const DamageGraph> whole_;
    std::vector<char> metered_;  ///< Per vertex.
};

}  // namespace gridmend

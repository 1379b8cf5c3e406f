#pragma once

#include "gridmend/command.hpp"
#include "study/damage_model.hpp"

namespace gridmend {

/// The flags of `plan` that stand for a study's [work], and for its kinds' laws and trades.
class WorkFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    /// Overrules what the model says, and settles its kinds. Throws InputError.
    void apply_to(DamageModel& model, const Network& network,
                  std::vector<std::string>& warnings) const;

  private:
    std::vector<std::string> laws_, spreads_, trades_;
    std::string times_ = "paper";
};

}  // namespace gridmend

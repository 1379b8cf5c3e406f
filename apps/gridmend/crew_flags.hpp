#pragma once

#include "crews/load_roster.hpp"
#include "gridmend/command.hpp"

namespace gridmend {

/// The flags of `plan` that stand for a study's [crews].
class CrewFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    /// Throws InputError for what needs no file to see.
    void check() const;

    /// Throws InputError.
    CrewSettings load(InputFiles& files, const Network& network, const Scenario& scenario,
                      Notes& notes) const;

  private:
    RosterSources sources() const;

    std::optional<int> count_;
    std::optional<double> speed_kmh_;
    std::string roster_, travel_, roads_, now_;
    bool preempt_ = false, no_preempt_ = false;
};

}  // namespace gridmend

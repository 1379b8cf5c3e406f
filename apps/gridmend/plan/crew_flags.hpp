#pragma once

#include "advice/staffing.hpp"
#include "formats/input_files.hpp"
#include "formats/wall_clock.hpp"
#include "gridmend/command.hpp"

namespace gridmend {

/// The flags of `plan` that stand for a study's [crews]. They may give several sets to compare.
class CrewFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    /// Throws InputError for what needs no file to see. A search for a target needs no number of
    /// crews.
    void check(bool has_target) const;

    // These throw InputError.
    std::optional<WallClock> clock(Notes& notes) const;

    /// Each has only its name and its crews. With `named`, even a pool gets a roster of equal
    /// crews.
    std::vector<Staffing> load(InputFiles& files, const Network& network, const Scenario& scenario,
                               const std::optional<WallClock>& clock, bool named,
                               Notes& notes) const;

    bool are_given() const { return !counts_.empty() || !rosters_.empty(); }

  private:
    std::vector<int> counts_;
    std::vector<std::string> rosters_;
    std::optional<double> speed_kmh_;
    std::string travel_, roads_, now_, zone_;
    bool preempt_ = false, no_preempt_ = false;
};

}  // namespace gridmend

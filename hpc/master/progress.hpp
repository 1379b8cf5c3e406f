#pragma once

#include <cstddef>
#include <ostream>
#include <string>

namespace gridmend {

/// Such as "42 s", "3 min 05 s" or "27 h 10 min".
std::string duration_text(double seconds);

/// Shows how far a run is: a bar on a terminal, and otherwise lines that grow rarer.
class Progress {
  public:
    struct Amount {
        std::size_t recoveries = 0;
        double cost = 0;
    };

    /// `columns` is the terminal's width, or 0 if `out` is not one. Earlier runs did `before`.
    Progress(std::ostream& out, int columns, Amount before, Amount to_do);

    /// This run has done `done` in `seconds`. Prints only if it is time to.
    void update(Amount done, double seconds);

    /// Takes the bar off the screen.
    void clear();

  private:
    std::ostream& out_;
    int columns_;
    Amount before_;
    Amount to_do_;
    double next_seconds_;
};

}  // namespace gridmend

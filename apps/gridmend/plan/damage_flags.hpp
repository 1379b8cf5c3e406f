#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/network_reader.hpp"
#include "gridmend/command.hpp"
#include "gridmend/plan/work_flags.hpp"
#include "knowledge/reports.hpp"
#include "knowledge/settings.hpp"

namespace gridmend {

/// What `plan` knows of the damage.
struct KnownDamage {
    Scenario scenario;  ///< Where damage is hidden, it has every suspect.
    KnowledgeSettings knowledge;
    std::vector<double> chances;  ///< Per component, given all that is known. Empty unless hidden.
};

/// The flags of `plan` that say what is damaged, or what may be.
class DamageFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    /// Throws InputError for what needs no file to see.
    void check() const;

    /// The file to blame for damage that cannot be planned.
    const std::string& source() const;

    /// Throws InputError, also for reports that conflict if no rate of errors is given.
    KnownDamage load(InputFiles& files, LoadedNetwork& loaded, const WorkFlags& work, Flow flow,
                     std::uint64_t seed) const;

  private:
    Prior background(InputFiles& files, LoadedNetwork& loaded, const DamageModel& model) const;
    Reports read_reports(InputFiles& files, LoadedNetwork& loaded) const;
    void report_conflicts(const std::vector<Conflict>& conflicts, bool hidden,
                          Notes& warnings) const;

    std::string damage_, shakemap_, uncertainty_, hazard_, dark_, calls_;
    std::vector<std::string> columns_;
    std::optional<double> chance_, call_rate_;
    double error_rate_ = 0;
    KnowledgeSettings knowledge_;
};

}  // namespace gridmend

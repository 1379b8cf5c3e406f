#pragma once

#include "advice/question.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"
#include "gridmend/command.hpp"

namespace gridmend {

/// The flags of `plan` that stand for a study's [service], [objective] and [planner].
class SearchFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    /// Throws InputError for what needs no file to see.
    void check(const Methods& methods);

    Flow flow() const { return strategy_.flow; }
    std::uint64_t seed() const { return seed_; }
    int threads() const { return threads_.value_or(0); }

    /// It has no crews yet. Throws InputError.
    Question question(InputFiles& files, const Network& network, const Methods& methods,
                      Scenario scenario, const KnowledgeSettings& knowledge, Notes& notes) const;

  private:
    Strategy strategy_;
    std::string objective_ = "outage", flow_ = "connectivity", priority_;
    std::optional<int> budget_, threads_;
    std::optional<double> seconds_;
    int seed_ = 1;
};

}  // namespace gridmend

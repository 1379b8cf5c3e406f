#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace gridmend {

/// Finds ids as people retype them: exactly or, if only one fits, in another letter case or with
/// accents encoded another way.
class IdIndex {
  public:
    /// Gives `id` the next position. False, and no change, if it has one already.
    bool add(const std::string& id);

    std::optional<int> find(const std::string& id) const;

    /// `; did you mean "x"?` for an id that was not found, or nothing.
    std::string suggest(const std::string& id) const;

  private:
    std::vector<std::string> ids_;
    std::unordered_map<std::string, int> exact_;
    std::unordered_map<std::string, std::optional<int>> folded_;  ///< Nothing if several fit.
};

}  // namespace gridmend

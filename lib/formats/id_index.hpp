#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace gridmend {

/// Finds ids as people and spreadsheets retype them. An exact match comes first. Otherwise an id
/// matches if it is the only one that fits
///
/// - in another letter case, or with accents encoded another way;
/// - as the same number: "1.0" or "1" for "001";
/// - without its OpenDSS class: "650632" for "line.650632".
class IdIndex {
  public:
    /// Gives `id` the next position. False, and no change, if it has one already.
    bool add(const std::string& id);

    std::optional<int> find(const std::string& id) const;

    /// Only in another letter case, or with accents encoded another way.
    std::optional<int> find_spelled(const std::string& id) const;

    const std::string& id(int position) const { return ids_[position]; }

    /// For an id that was not found: `; did you mean "x"?`, the several that fit, or nothing.
    std::string suggest(const std::string& id) const;

  private:
    using Positions = std::unordered_map<std::string, std::vector<int>>;

    void index_new_ids() const;
    const std::vector<int>& fits(const std::string& id) const;

    std::vector<std::string> ids_;
    std::unordered_map<std::string, int> exact_;

    // Filled at the first miss, since most files have none.
    mutable Positions folded_;
    mutable Positions loose_;
    mutable int indexed_ = 0;
};

/// Remembers the ids of a table that matched only as numbers or without their class.
class LooseMatches {
  public:
    void add(const std::string& typed, const std::string& id);
    void add_note(const std::string& file, std::vector<std::string>& notes) const;

  private:
    std::size_t count_ = 0;
    std::string example_;
};

}  // namespace gridmend

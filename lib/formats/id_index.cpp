#include "formats/id_index.hpp"

#include "common/input_error.hpp"
#include "formats/text.hpp"

namespace gridmend {

bool IdIndex::add(const std::string& id) {
    const int position = static_cast<int>(ids_.size());
    if (!exact_.emplace(id, position).second) return false;
    ids_.push_back(id);
    const auto [entry, first] = folded_.emplace(lower(id), position);
    if (!first) entry->second.reset();
    return true;
}

std::optional<int> IdIndex::find(const std::string& id) const {
    if (const auto found = exact_.find(id); found != exact_.end()) return found->second;
    const auto found = folded_.find(lower(id));
    return found == folded_.end() ? std::nullopt : found->second;
}

std::string IdIndex::suggest(const std::string& id) const {
    // Imported ids start with their class, which people leave out: "650632" for "line.650632".
    const std::string ending = '.' + lower(id);
    for (const std::string& known : ids_) {
        if (lower(known).ends_with(ending)) return "; did you mean " + quote(known) + "?";
    }
    return suggestion(id, ids_);
}

}  // namespace gridmend

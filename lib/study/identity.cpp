#include "study/identity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace gridmend {

namespace {

void add_settings(std::map<std::string, std::string>& identity, const Value& value,
                  const std::string& name) {
    if (!value.is<Value::Table>()) {
        if (!value.is_path) identity[name] = to_toml(value);
        return;
    }
    for (const Value& item : value.items) add_settings(identity, item, name + "." + item.key);
}

}  // namespace

std::map<std::string, std::string> study_identity(const Value& effective, const InputFiles& files,
                                                  const std::filesystem::path& study_file) {
    std::map<std::string, std::string> identity;
    for (const char* key : {"seed", "network", "hazard", "work", "kinds"}) {
        if (const Value* value = effective.find(key)) add_settings(identity, *value, key);
    }
    std::map<std::string, std::set<std::string>> hashes;  // Files in two folders may share a name.
    for (const auto& [name, bytes] : files.record().files) {
        const std::filesystem::path file = std::filesystem::path(name).lexically_normal();
        if (file == study_file.lexically_normal() || files.only_peeked_at(name)) continue;
        hashes[file.filename()].insert(hash(bytes));
    }
    for (const auto& [name, values] : hashes) {
        identity["input " + name] = fmt::format("{}", fmt::join(values, " "));
    }
    return identity;
}

}  // namespace gridmend

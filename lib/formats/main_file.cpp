#include "formats/main_file.hpp"

#include <fmt/format.h>

#include "common/input_error.hpp"
#include "formats/archive.hpp"
#include "formats/sheets/sheet.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

// What lies deeper, or among more folders, is not obvious.
constexpr int deepest_search = 4;
constexpr std::size_t widest_search = 100;

/// Archives are opened only where there is nothing else to look into.
std::vector<fs::path> folders_in(InputFiles& files, const std::vector<fs::path>& folders) {
    std::vector<fs::path> inner;
    std::vector<fs::path> archives;
    for (const fs::path& folder : folders) {
        for (const std::string& name : files.list(folder).value_or(Notes())) {
            if (is_clutter(name)) continue;
            if (is_named_as_archive(name)) {
                archives.push_back(folder / name);
            } else if (inner.size() <= widest_search && files.list(folder / name)) {
                inner.push_back(folder / name);
            }
        }
    }
    if (inner.size() > widest_search) return {};
    return inner.empty() && archives.size() == 1 ? archives : inner;
}

bool is_folder(InputFiles& files, const fs::path& path) {
    if (files.list(path)) return true;
    if (without_sheet(path) != path) return false;
    const std::string& bytes = files.read(path);
    if (!is_archive(bytes) || is_binary_table(bytes) || is_named_as_table(path)) return false;
    files.unpack(path);
    return true;
}

}  // namespace

fs::path find_main_file(InputFiles& files, const fs::path& path, const Candidates& candidates,
                        std::string_view lacking) {
    if (!is_folder(files, path)) return path;
    std::vector<fs::path> found;
    files.peek([&] {
        std::vector<fs::path> level = {path};
        for (int depth = 0; depth <= deepest_search && found.empty(); ++depth) {
            if (depth > 0) level = folders_in(files, level);
            for (const fs::path& folder : level) {
                std::vector<std::string> names = files.list(folder).value_or(Notes());
                std::erase_if(names, is_clutter);
                for (fs::path& one : candidates(folder, names)) found.push_back(std::move(one));
            }
        }
    });
    if (found.size() == 1) return found.front();
    if (found.empty())
        throw InputError({path.string()}, fmt::format("the folder has no {}", lacking));
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const fs::path& one : found) names.push_back(one.lexically_relative(path));
    throw InputError({path.string()},
                     fmt::format("there are {}; name one, as in {}",
                                 some_of(names, "possible file"), quote(found.front().string())));
}

Candidates named_like(std::vector<std::string> patterns) {
    return [patterns = std::move(patterns)](const fs::path& folder,
                                            const std::vector<std::string>& names) {
        std::vector<fs::path> found;
        for (const std::string_view pattern : patterns) {
            for (const std::string& name : names) {
                if (matches_wildcard(pattern, plain_name(name).string()))
                    found.push_back(folder / name);
            }
            if (!found.empty()) break;
        }
        return found;
    };
}

bool is_clutter(std::string_view name) {
    return name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX";
}

void check_exists(InputFiles& files, const fs::path& path) {
    if (!files.list(path)) files.read(without_sheet(path));
}

}  // namespace gridmend

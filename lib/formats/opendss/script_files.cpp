#include "formats/opendss/script_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/opendss/tokens.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

ScriptFiles::ScriptFiles(InputFiles& files, const fs::path& main)
    : files_(files), folder_(main.parent_path()) {
    open_.reserve(limits::redirect_depth);  // Entering a script must not move the current line.
    open_.push_back({main, folder_, read(main)});
}

std::optional<std::string_view> ScriptFiles::next_line() {
    while (!open_.empty()) {
        OpenScript& script = open_.back();
        if (script.offset >= script.text.size()) {
            folder_ = script.folder_after;
            open_.pop_back();
            continue;
        }
        std::string_view rest = std::string_view(script.text).substr(script.offset);
        const std::string_view line = take_line(rest);
        script.offset += line.size() + 1;
        ++script.line;
        script.in_comment |= trim(line).starts_with("/*");
        if (!script.in_comment) return line;
        script.in_comment = line.find("*/") == std::string_view::npos;
    }
    return std::nullopt;
}

Location ScriptFiles::where() const { return {open_.back().path.string(), open_.back().line}; }

void ScriptFiles::enter(std::string_view name, bool compile) {
    std::optional<fs::path> file = find(name);
    if (!file || files_.list(*file)) file = find(std::string(name) + ".dss");
    if (!file) {
        const bool has_drive = name.size() > 1 && name[1] == ':';
        throw InputError(fmt::format(
            "there is no file {}{}", quote(name),
            has_drive ? "; change this Windows path to one relative to the script" : ""));
    }
    for (const OpenScript& script : open_) {
        if (script.path.lexically_normal() != file->lexically_normal()) continue;
        throw InputError(quote(name) + " is already being read: the redirects form a cycle");
    }
    if (open_.size() == limits::redirect_depth) {
        throw InputError(fmt::format("redirects are nested deeper than the limit of {}",
                                     limits::redirect_depth));
    }
    open_.push_back({*file, compile ? file->parent_path() : folder_, read(*file)});
    folder_ = file->parent_path();
}

std::optional<fs::path> ScriptFiles::find(std::string_view name) {
    fs::path path = name.starts_with('/') ? "/" : folder_;
    for (const std::string_view part : split(trim(name), "/\\")) {
        if (part == ".") continue;
        const std::optional<std::vector<std::string>> names = files_.list(path);
        if (!names) return std::nullopt;
        if (part == ".." || std::binary_search(names->begin(), names->end(), part)) {
            path /= part;
            continue;
        }
        const auto match =
            std::find_if(names->begin(), names->end(),
                         [&](const std::string& known) { return lower(known) == lower(part); });
        if (match == names->end()) return std::nullopt;
        path /= *match;
    }
    return path;
}

bool ScriptFiles::change_folder(std::string_view name) {
    const std::optional<fs::path> folder = find(name);
    if (!folder || !files_.list(*folder)) return false;
    folder_ = *folder;
    return true;
}

std::string ScriptFiles::read(const fs::path& file) {
    if (!seen_.insert(file.lexically_normal()).second) repeated_bytes_ += files_.read(file).size();
    if (++reads_ > limits::redirects || repeated_bytes_ > limits::file_bytes) {
        throw InputError(fmt::format(
            "the scripts pass the limit of {} files read, or {} MiB read more than once",
            limits::redirects, limits::file_bytes / limits::mebibyte));
    }
    return read_text(files_, file);
}

}  // namespace gridmend

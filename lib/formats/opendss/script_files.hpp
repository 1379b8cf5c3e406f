#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.hpp"
#include "formats/input_files.hpp"

namespace gridmend {

/// The lines of a script and of those that it redirects to, less block comments.
class ScriptFiles {
  public:
    ScriptFiles(InputFiles& files, const std::filesystem::path& main);

    /// Valid until the next call. Nothing at the end of the main script.
    std::optional<std::string_view> next_line();

    /// Of the line last returned.
    Location where() const;

    /// Goes on in the named script, from its folder. After Compile, that folder stays the current
    /// one. Throws InputError.
    void enter(std::string_view name, bool compile);

    /// A name as Windows would find it from the current folder: in any letter case, with either
    /// slash. Nothing if it is not there.
    std::optional<std::filesystem::path> find(std::string_view name);

    /// False, and no change, if there is no such folder.
    bool change_folder(std::string_view name);

    /// A file's text, counted against the limits on repeated reading.
    std::string read(const std::filesystem::path& file);

  private:
    struct OpenScript {
        std::filesystem::path path;
        std::filesystem::path folder_after;
        std::string text;
        std::size_t offset = 0;
        int line = 0;
        bool in_comment = false;
    };

    InputFiles& files_;
    std::vector<OpenScript> open_;
    std::filesystem::path folder_;
    std::set<std::filesystem::path> seen_;
    std::size_t reads_ = 0;
    std::size_t repeated_bytes_ = 0;
};

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gridmend {

/// The one door to users' files. It remembers what it was asked, so that one rank can read a study
/// from disk and the others can repeat the reading from its record, with no shared file system.
class InputFiles {
  public:
    struct Record {
        std::map<std::string, std::string> files;                 ///< Path to bytes.
        std::map<std::string, std::vector<std::string>> folders;  ///< Path to sorted names.
    };

    /// Reads from disk.
    InputFiles() = default;

    /// Answers from `record` alone.
    explicit InputFiles(Record record);

    /// A file's bytes. Throws InputError if it is missing, unreadable or too large.
    const std::string& read(const std::filesystem::path& file);

    /// The names in a folder, or nothing if `folder` is not one.
    std::optional<std::vector<std::string>> list(const std::filesystem::path& folder);

    const Record& record() const { return record_; }

  private:
    Record record_;
    bool from_disk_ = true;
    std::size_t bytes_read_ = 0;
};

}  // namespace gridmend

#pragma once

#include "formats/input_files.hpp"

namespace gridmend {

/// A file that takes its name only once it is whole.
class PendingFile {
  public:
    /// Throws InputError if it cannot be made.
    explicit PendingFile(std::filesystem::path path);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    ~PendingFile();

    void write(const std::string& bytes) const;
    void publish() const { std::filesystem::rename(partial_, path_); }

  private:
    std::filesystem::path path_;
    std::filesystem::path partial_;
};

/// Throws InputError if `output` exists. Not even `overwrite` replaces an input, or a folder.
void check_free(const std::filesystem::path& output, const InputFiles& inputs, bool overwrite);

}  // namespace gridmend

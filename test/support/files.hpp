#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string_view>

namespace gridmend::test {

/// A file of this project, such as "inputs/gilroy".
std::filesystem::path source_path(std::string_view relative);

/// A public reference file in the folder that GRIDMEND_TEST_DATA names.
std::filesystem::path data_path(std::string_view relative);

/// The fixture of tests that call `data_path`: they are skipped where there is no such folder.
class WithData : public testing::Test {
  protected:
    void SetUp() override;
};

/// An empty folder that is removed with this object.
class TempFolder {
  public:
    TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;
    ~TempFolder();

    const std::filesystem::path& path() const { return path_; }

    /// Writes a file, and any folders above it, and returns its path.
    std::filesystem::path write(std::string_view name, std::string_view bytes) const;

  private:
    std::filesystem::path path_;
};

}  // namespace gridmend::test

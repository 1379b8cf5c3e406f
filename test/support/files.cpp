#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>

namespace gridmend::test {

namespace fs = std::filesystem;

namespace {

std::string_view data_folder() {
    const char* folder = std::getenv("GRIDMEND_TEST_DATA");
    return folder != nullptr ? folder : "";
}

}  // namespace

fs::path source_path(std::string_view relative) { return fs::path(GRIDMEND_SOURCE_DIR) / relative; }

fs::path data_path(std::string_view relative) { return fs::path(data_folder()) / relative; }

void WithData::SetUp() {
    if (data_folder().empty()) GTEST_SKIP() << "GRIDMEND_TEST_DATA is not set";
}

TempFolder::TempFolder() {
    std::string name = fs::temp_directory_path() / "gridmend-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path TempFolder::write(std::string_view name, std::string_view bytes) const {
    fs::path file = path_ / name;
    fs::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

}  // namespace gridmend::test

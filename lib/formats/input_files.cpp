#include "formats/input_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "common/input_error.hpp"
#include "formats/limits.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

std::string key_of(const fs::path& path) {
    return path.empty() ? "." : path.lexically_normal().string();
}

void check_size(const Location& where, std::size_t bytes) {
    if (bytes <= limits::file_bytes) return;
    throw InputError(where, fmt::format("the file is larger than the limit of {} MiB",
                                        limits::file_bytes / limits::mebibyte));
}

/// A pipe is read like a file, so that `--damage <(command)` works.
std::string read_from_disk(const fs::path& file) {
    const Location where{file.string()};
    std::error_code error;
    const fs::file_status status = fs::status(file, error);
    if (status.type() == fs::file_type::not_found) throw InputError(where, "no such file");
    if (error) throw InputError(where, "cannot be read: " + error.message());
    if (fs::is_directory(status)) throw InputError(where, "is a folder, where a file is expected");
    if (fs::is_regular_file(status)) {
        check_size(where, fs::file_size(file));
    } else if (!fs::is_fifo(status)) {
        throw InputError(where, "is not an ordinary file");
    }

    std::ifstream stream(file, std::ios::binary);
    std::string bytes;
    std::array<char, 65536> block;
    while (stream.read(block.data(), block.size()).gcount() > 0) {
        bytes.append(block.data(), stream.gcount());
        check_size(where, bytes.size());
    }
    if (!stream.eof()) {
        throw InputError(where, "cannot be read: " + std::generic_category().message(errno));
    }
    return bytes;
}

}  // namespace

InputFiles::InputFiles(Record record) : record_(std::move(record)), from_disk_(false) {}

const std::string& InputFiles::read(const fs::path& file) {
    const std::string key = key_of(file);
    if (const auto found = record_.files.find(key); found != record_.files.end()) {
        return found->second;
    }
    if (!from_disk_) throw InputError({file.string()}, "no such file");
    std::string bytes = read_from_disk(file);
    bytes_read_ += bytes.size();
    if (bytes_read_ > limits::total_bytes) {
        throw InputError({file.string()},
                         fmt::format("the input files together pass the limit of {} MiB",
                                     limits::total_bytes / limits::mebibyte));
    }
    return record_.files[key] = std::move(bytes);
}

std::optional<std::vector<std::string>> InputFiles::list(const fs::path& folder) {
    const std::string key = key_of(folder / "");
    if (const auto found = record_.folders.find(key); found != record_.folders.end()) {
        return found->second;
    }
    if (!from_disk_) return std::nullopt;
    std::error_code error;
    fs::directory_iterator entries(folder.empty() ? "." : folder, error);
    if (error) return std::nullopt;
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : entries) names.push_back(entry.path().filename());
    std::sort(names.begin(), names.end());
    return record_.folders[key] = std::move(names);
}

}  // namespace gridmend

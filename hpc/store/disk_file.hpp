#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace gridmend::store {

/// An open file, with the guarantees that streams lack. Failures throw std::system_error.
class DiskFile {
  public:
    enum class Mode {
        read,
        update,
        create,  ///< Fails if the file exists.
    };

    DiskFile(std::filesystem::path path, Mode mode);
    DiskFile(const DiskFile&) = delete;
    DiskFile& operator=(const DiskFile&) = delete;
    ~DiskFile();

    const std::filesystem::path& path() const { return path_; }
    int descriptor() const { return descriptor_; }
    std::uint64_t size() const;

    /// Fewer than `count` bytes where the file ends.
    std::string read(std::uint64_t offset, std::size_t count) const;
    void write(std::uint64_t offset, std::string_view bytes);
    void truncate(std::uint64_t size);
    void sync();

  private:
    std::filesystem::path path_;
    int descriptor_;
};

/// Gives a file its final name. Even after a power cut, that name holds all of it or none.
void commit(const std::filesystem::path& draft, const std::filesystem::path& name);

}  // namespace gridmend::store

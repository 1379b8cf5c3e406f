#include "store/disk_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace gridmend::store {
namespace {

/// Calls `call` until no signal interrupts it.
template <class Call>
auto checked(std::string_view verb, const std::filesystem::path& path, Call call) {
    while (true) {
        const auto result = call();
        if (result >= 0) return result;
        if (const int cause = errno; cause != EINTR) {
            throw std::system_error(cause, std::generic_category(),
                                    fmt::format("cannot {} {}", verb, path.string()));
        }
    }
}

int open_flags(DiskFile::Mode mode) {
    if (mode == DiskFile::Mode::read) return O_RDONLY;
    return mode == DiskFile::Mode::update ? O_RDWR : O_RDWR | O_CREAT | O_EXCL;
}

}  // namespace

DiskFile::DiskFile(std::filesystem::path path, Mode mode)
    : path_(std::move(path)),
      descriptor_(checked(mode == Mode::read ? "read" : "write", path_, [&] {
          return ::open(path_.c_str(), open_flags(mode) | O_CLOEXEC, 0666);
      })) {}

DiskFile::~DiskFile() { ::close(descriptor_); }

std::uint64_t DiskFile::size() const {
    struct stat status = {};
    checked("read", path_, [&] { return ::fstat(descriptor_, &status); });
    return status.st_size;
}

std::string DiskFile::read(std::uint64_t offset, std::size_t count) const {
    std::string bytes(count, '\0');
    std::size_t filled = 0;
    while (filled < count) {
        const auto got = checked("read", path_, [&] {
            return ::pread(descriptor_, &bytes[filled], count - filled, offset + filled);
        });
        if (got == 0) break;
        filled += got;
    }
    bytes.resize(filled);
    return bytes;
}

void DiskFile::write(std::uint64_t offset, std::string_view bytes) {
    while (!bytes.empty()) {
        const auto written = checked("write", path_, [&] {
            return ::pwrite(descriptor_, bytes.data(), bytes.size(), offset);
        });
        bytes.remove_prefix(written);
        offset += written;
    }
}

void DiskFile::truncate(std::uint64_t size) {
    checked("write", path_, [&] { return ::ftruncate(descriptor_, size); });
}

void DiskFile::sync() {
    // Some file systems cannot sync a folder, and say so with EINVAL.
    checked("write", path_, [&] { return ::fsync(descriptor_) == 0 || errno == EINVAL ? 0 : -1; });
}

void commit(const std::filesystem::path& draft, const std::filesystem::path& name) {
    DiskFile(draft, DiskFile::Mode::update).sync();
    checked("write", name, [&] { return ::rename(draft.c_str(), name.c_str()); });
    DiskFile(std::filesystem::absolute(name).parent_path(), DiskFile::Mode::read).sync();
}

}  // namespace gridmend::store

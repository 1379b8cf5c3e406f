#include "formats/archive.hpp"

#define ZLIB_CONST
#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <memory>

#include "common/input_error.hpp"
#include "formats/lazy_library.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

struct Libarchive : LazyLibrary {
    Libarchive() : LazyLibrary(GRIDMEND_ARCHIVE_LIBRARY, "libarchive (Debian: libarchive13)") {}

    GRIDMEND_IMPORT(archive_entry_filetype);
    GRIDMEND_IMPORT(archive_entry_is_encrypted);
    GRIDMEND_IMPORT(archive_entry_pathname);
    GRIDMEND_IMPORT(archive_error_string);
    GRIDMEND_IMPORT(archive_read_data);
    GRIDMEND_IMPORT(archive_read_free);
    GRIDMEND_IMPORT(archive_read_new);
    GRIDMEND_IMPORT(archive_read_next_header);
    GRIDMEND_IMPORT(archive_read_open_memory);
    GRIDMEND_IMPORT(archive_read_support_format_tar);
    GRIDMEND_IMPORT(archive_read_support_format_zip_seekable);
};

/// libarchive gives names in the thread's locale, and none at all for those that it cannot spell.
class Utf8Locale {
  public:
    Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;

    ~Utf8Locale() {
        uselocale(before_);
        if (utf8_ != nullptr) freelocale(utf8_);
    }

  private:
    locale_t utf8_;
    locale_t before_;
};

using UnpackBuffer = std::array<char, 65536>;

/// The sizes that an archive states may be false, so what comes out is counted.
void append_within(std::string& bytes, std::string_view more, const std::string& file,
                   std::size_t& room) {
    if (bytes.size() + more.size() > limits::file_bytes) {
        throw InputError({file}, fmt::format("unpacked, it is larger than the limit of {} MiB",
                                             limits::file_bytes / limits::mebibyte));
    }
    if (more.size() > room) {
        throw InputError({file},
                         fmt::format("unpacked, the input files together pass the limit of {} MiB",
                                     limits::total_bytes / limits::mebibyte));
    }
    room -= more.size();
    bytes += more;
}

class ArchiveReader {
  public:
    ArchiveReader(std::string_view bytes, const std::string& file)
        : library_(load<Libarchive>(file)),
          archive_(library_.archive_read_new(), library_.archive_read_free),
          file_(file) {
        library_.archive_read_support_format_zip_seekable(archive_.get());
        library_.archive_read_support_format_tar(archive_.get());
        check(library_.archive_read_open_memory(archive_.get(), bytes.data(), bytes.size()));
    }

    Members read(std::size_t& room) {
        Members members;
        archive_entry* entry = nullptr;
        for (std::size_t count = 1; next(entry); ++count) {
            if (count > limits::members) {
                fail(fmt::format("it holds more files than the limit of {}", limits::members));
            }
            if (library_.archive_entry_filetype(entry) != AE_IFREG) continue;
            const std::string path = path_of(entry);
            if (path.empty()) continue;
            if (library_.archive_entry_is_encrypted(entry) != 0) {
                fail("it is locked with a password; unpack it");
            }
            if (members.contains(path)) fail("it holds two files called " + quote(path));
            members[path] = contents(file_ + '/' + path, room);
        }
        return members;
    }

  private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError({file_}, cause); }

    void check(la_ssize_t status) const {
        if (status >= 0) return;
        const char* const cause = library_.archive_error_string(archive_.get());
        fail(fmt::format("the archive is damaged or cut short ({})", trim(cause ? cause : "?")));
    }

    bool next(archive_entry*& entry) const {
        const int status = library_.archive_read_next_header(archive_.get(), &entry);
        if (status != ARCHIVE_WARN) check(status);
        return status != ARCHIVE_EOF;
    }

    /// Empty for a file that is to be left out.
    std::string path_of(archive_entry* entry) const {
        const char* const stated = library_.archive_entry_pathname(entry);
        if (stated == nullptr) fail("the name of a file in it cannot be read; unpack it");
        std::vector<std::string_view> parts = split(stated, "/\\");
        std::erase(parts, ".");
        if (stated[0] == '/' || std::ranges::count(parts, "..") > 0) {
            fail(fmt::format("it holds {}, which lies outside its folder", quote(stated)));
        }
        if (std::ssize(parts) > limits::nesting) {
            fail(
                fmt::format("its folders are nested deeper than the limit of {}", limits::nesting));
        }
        if (parts.empty() || parts.front() == "__MACOSX" || parts.back().starts_with("._")) {
            return "";
        }
        return fmt::format("{}", fmt::join(parts, "/"));
    }

    std::string contents(const std::string& name, std::size_t& room) const {
        std::string bytes;
        UnpackBuffer block;
        while (const auto size =
                   library_.archive_read_data(archive_.get(), block.data(), block.size())) {
            check(size);
            append_within(bytes, {block.data(), static_cast<std::size_t>(size)}, name, room);
        }
        return bytes;
    }

    Utf8Locale locale_;
    const Libarchive& library_;
    std::unique_ptr<archive, int (*)(archive*)> archive_;
    const std::string& file_;
};

}  // namespace

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

bool is_archive(std::string_view bytes) {
    constexpr std::size_t tar_mark = 257;
    return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") ||
           (bytes.size() >= 512 && bytes.substr(tar_mark, 5) == "ustar" && bytes[99] == '\0');
}

// By zlib, since libarchive does not verify gzip's checksum.
std::string gunzip(std::string_view bytes, const std::string& file, std::size_t& room) {
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    std::string unpacked;
    for (UnpackBuffer block;;) {
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END) {
            throw InputError({file}, "the gzip file is damaged or cut short");
        }
        append_within(unpacked, {block.data(), block.size() - stream.avail_out}, file, room);
        if (status == Z_OK) continue;
        if (!is_gzip(bytes.substr(bytes.size() - stream.avail_in))) return unpacked;
        inflateReset(&stream);  // Several gzip files, one after the other, are one.
    }
}

Members unpack_archive(std::string_view bytes, const std::string& file, std::size_t& room) {
    return ArchiveReader(bytes, file).read(room);
}

}  // namespace gridmend

#include "formats/zip_writer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <memory>

#include "formats/lazy_library.hpp"

namespace gridmend {

namespace {

struct ZipLibrary : LazyLibrary {
    ZipLibrary() : LazyLibrary(GRIDMEND_ARCHIVE_LIBRARY, "libarchive (Debian: libarchive13)") {}

    GRIDMEND_IMPORT(archive_entry_free);
    GRIDMEND_IMPORT(archive_entry_new);
    GRIDMEND_IMPORT(archive_entry_set_mode);
    GRIDMEND_IMPORT(archive_entry_set_pathname);
    GRIDMEND_IMPORT(archive_entry_set_size);
    GRIDMEND_IMPORT(archive_write_close);
    GRIDMEND_IMPORT(archive_write_data);
    GRIDMEND_IMPORT(archive_write_free);
    GRIDMEND_IMPORT(archive_write_header);
    GRIDMEND_IMPORT(archive_write_new);
    GRIDMEND_IMPORT(archive_write_open);
    GRIDMEND_IMPORT(archive_write_set_bytes_per_block);
    GRIDMEND_IMPORT(archive_write_set_format_zip);
};

la_ssize_t append_to_string(archive* /*zip*/, void* bytes, const void* more, std::size_t size) {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(more), size);
    return static_cast<la_ssize_t>(size);
}

}  // namespace

std::string zip_bytes(const std::map<std::string, std::string>& members, const std::string& file) {
    const auto& library = load<ZipLibrary>(file);
    const auto check = [&](bool done) {
        if (!done) throw std::runtime_error(file + ": cannot be packed");
    };
    std::string bytes;
    const std::unique_ptr<archive, int (*)(archive*)> zip(library.archive_write_new(),
                                                          library.archive_write_free);
    check(library.archive_write_set_format_zip(zip.get()) == ARCHIVE_OK);
    check(library.archive_write_set_bytes_per_block(zip.get(), 0) == ARCHIVE_OK);  // No padding.
    check(library.archive_write_open(zip.get(), &bytes, nullptr, append_to_string, nullptr) ==
          ARCHIVE_OK);
    for (const auto& [name, content] : members) {
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(
            library.archive_entry_new(), library.archive_entry_free);
        library.archive_entry_set_pathname(entry.get(), name.c_str());
        library.archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
        library.archive_entry_set_size(entry.get(), std::ssize(content));
        check(library.archive_write_header(zip.get(), entry.get()) == ARCHIVE_OK);
        check(library.archive_write_data(zip.get(), content.data(), content.size()) ==
              std::ssize(content));
    }
    check(library.archive_write_close(zip.get()) == ARCHIVE_OK);
    return bytes;
}

}  // namespace gridmend

#include "store/so_far.hpp"

#include "store/disk_file.hpp"
#include "store/parts.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;

fs::path so_far_with(const fs::path& output, const char* extension) {
    return so_far_file(output).replace_extension(extension);
}

}  // namespace

fs::path so_far_file(const fs::path& output) { return parts_folder(output) / "so-far.h5"; }

bool replace_so_far(const fs::path& output, const ResultContent& content) {
    const fs::path draft = so_far_with(output, ".draft"), earlier = so_far_with(output, ".earlier");
    if (!write_result(draft, content)) return false;
    // On NFS, a file that loses its last name is also lost to readers on other hosts.
    std::error_code ignored;
    fs::remove(earlier, ignored);
    fs::create_hard_link(so_far_file(output), earlier, ignored);
    commit(draft, so_far_file(output));
    return true;
}

void trim_so_far(const fs::path& output) {
    std::error_code ignored;
    for (const char* extension : {".draft", ".earlier"})
        fs::remove(so_far_with(output, extension), ignored);
}

void remove_so_far(const fs::path& output) {
    trim_so_far(output);
    std::error_code ignored;
    fs::remove(so_far_file(output), ignored);
}

}  // namespace gridmend::store

#include "gridmend/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "common/input_error.hpp"

namespace gridmend {

namespace fs = std::filesystem;

PendingFile::PendingFile(fs::path path)
    : path_(std::move(path)), partial_(fmt::format("{}.{}.partial", path_.string(), getpid())) {
    if (!std::ofstream(partial_))
        throw InputError({path_.string()},
                         "cannot be made: " + std::generic_category().message(errno));
}

PendingFile::~PendingFile() {
    std::error_code ignored;
    fs::remove(partial_, ignored);
}

void PendingFile::write(const std::string& bytes) const {
    if ((std::ofstream(partial_, std::ios::binary) << bytes).flush()) return;
    throw std::runtime_error(path_.string() +
                             ": cannot be written: " + std::generic_category().message(errno));
}

void check_free(const fs::path& output, const InputFiles& inputs, bool overwrite) {
    std::error_code ignored;
    if (!fs::exists(fs::symlink_status(output, ignored))) return;
    if (fs::is_directory(output, ignored)) throw InputError({output.string()}, "is a folder");
    for (const auto& input : inputs.record().files) {
        if (!fs::equivalent(input.first, output, ignored)) continue;
        throw InputError({output.string()}, "is an input of this command; write somewhere else");
    }
    if (overwrite) return;
    throw InputError({output.string()}, "exists already; add --overwrite, or write somewhere else");
}

}  // namespace gridmend

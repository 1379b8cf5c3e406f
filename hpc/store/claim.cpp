#include "store/claim.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <optional>
#include <system_error>

#include "common/input_error.hpp"
#include "store/parts.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;

constexpr int silent_beats = 6;
constexpr int looks_per_beat = 30;

std::string on_this_host() {
    std::array<char, 256> name = {};
    ::gethostname(name.data(), name.size() - 1);
    return fmt::format(" on {}\n", name.data());
}

/// Opens the file anew, since only that makes NFS fetch another host's writes.
std::optional<std::string> text_of(const fs::path& lock) {
    try {
        return DiskFile(lock, DiskFile::Mode::read).read(0, 512);
    } catch (const std::system_error&) {
        return std::nullopt;
    }
}

enum class Holder { alive, gone, unknown };

/// Allows a process that was just killed a moment to end.
Holder ask_flock(const DiskFile& lock, std::chrono::milliseconds beat) {
    for (int look = 0; look < looks_per_beat / 3; ++look) {
        if (::flock(lock.descriptor(), LOCK_EX | LOCK_NB) == 0) return Holder::gone;
        if (errno != EWOULDBLOCK) return Holder::unknown;
        std::this_thread::sleep_for(beat / looks_per_beat);
    }
    return Holder::alive;
}

Holder listen_for_beat(const fs::path& lock, const std::string& before,
                       std::chrono::milliseconds beat) {
    for (int look = 0; look < silent_beats * looks_per_beat; ++look) {
        std::this_thread::sleep_for(beat / looks_per_beat);
        const auto now = text_of(lock);
        if (now != before) return now ? Holder::alive : Holder::gone;
    }
    return Holder::gone;
}

void check_place(const fs::path& output) {
    const Location where{output.string()};
    std::error_code ignored;
    const auto status = fs::status(output, ignored);
    if (!output.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
        throw InputError(where, "the output must be a file, such as results.h5");
    }
    if (output.has_parent_path() && !fs::is_directory(output.parent_path(), ignored)) {
        throw InputError(where, fmt::format("cannot write here: there is no folder {}",
                                            output.parent_path().string()));
    }
}

}  // namespace

Claim::Claim(const fs::path& output, std::chrono::milliseconds beat)
    : output_(output),
      lock_path_(parts_folder(output) / "lock"),
      beat_(beat),
      holder_(fmt::format("process {}{}{}\n", ::getpid(), on_this_host(),
                          std::chrono::system_clock::now().time_since_epoch().count())) {
    check_place(output);
    try {
        acquire();
    } catch (const std::system_error& error) {
        std::error_code ignored;
        if (lock_) fs::remove(lock_path_, ignored);
        ::rmdir(lock_path_.parent_path().c_str());
        throw InputError({output.string()}, "cannot write here: " + error.code().message());
    }
    beater_ = std::thread([this] { keep_beating(); });
}

Claim::~Claim() {
    {
        const std::lock_guard guard(mutex_);
        released_ = true;
    }
    wake_.notify_one();
    beater_.join();
    if (held()) ::unlink(lock_path_.c_str());
    lock_.reset();  // NFS keeps an open file in its folder.
    ::rmdir(lock_path_.parent_path().c_str());
}

bool Claim::held() const { return text_of(lock_path_).value_or("").starts_with(holder_); }

void Claim::require_held() const {
    if (held()) return;
    throw std::runtime_error(
        fmt::format("{}: another run has taken over this output, or {} was removed",
                    output_.string(), lock_path_.string()));
}

void Claim::acquire() {
    while (true) {
        fs::create_directory(lock_path_.parent_path());
        try {
            lock_ = std::make_unique<DiskFile>(lock_path_, DiskFile::Mode::create);
            ::flock(lock_->descriptor(), LOCK_EX | LOCK_NB);  // Where this fails, the beat serves.
            lock_->write(0, holder_);
            return;
        } catch (const std::system_error& error) {
            if (error.code() != std::errc::file_exists) throw;
        }
        remove_if_abandoned();
    }
}

void Claim::remove_if_abandoned() const {
    const auto text = text_of(lock_path_);
    if (!text && !fs::exists(fs::symlink_status(lock_path_))) return;
    const DiskFile lock(lock_path_, DiskFile::Mode::update);
    const std::string seen = text.value_or("");
    Holder holder = Holder::unknown;
    if (seen.find(on_this_host()) != std::string::npos) holder = ask_flock(lock, beat_);
    if (holder == Holder::unknown) holder = listen_for_beat(lock_path_, seen, beat_);
    if (holder == Holder::alive) {
        const std::string now = text_of(lock_path_).value_or(seen);
        throw InputError({output_.string()},
                         fmt::format("in use by another run ({}); wait for it, or choose another "
                                     "output",
                                     now.substr(0, now.find('\n'))));
    }
    // A third run may have taken over meanwhile.
    if (text_of(lock_path_) == text) fs::remove(lock_path_);
}

void Claim::keep_beating() {
    std::unique_lock guard(mutex_);
    for (long count = 1; !wake_.wait_for(guard, beat_, [this] { return released_; }); ++count) {
        try {
            lock_->write(holder_.size(), std::to_string(count));
            lock_->sync();
        } catch (const std::system_error&) {
            continue;  // The next save meets the same fault, and reports it.
        }
    }
}

}  // namespace gridmend::store

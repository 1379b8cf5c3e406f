#pragma once

#include <chrono>
#include <condition_variable>
#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "store/disk_file.hpp"

namespace gridmend::store {

/// The sole right to write one output, held through a lock file in its parts folder.
///
/// On the holder's own host, `flock` tells at once whether it still lives. That cannot be trusted
/// between hosts and some mounts lack it, so the holder also rewrites the file at a steady beat.
/// A file that stays unchanged for several beats is taken over.
class Claim {
  public:
    /// Throws InputError if the output is in use or cannot be written.
    explicit Claim(const std::filesystem::path& output,
                   std::chrono::milliseconds beat = std::chrono::seconds(3));
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim();  ///< Removes the parts folder too, if it is empty.

    /// False if this process stood still for so long that another took over.
    bool held() const;
    void require_held() const;

  private:
    void acquire();
    void remove_if_abandoned() const;
    void keep_beating();

    std::filesystem::path output_;
    std::filesystem::path lock_path_;
    std::chrono::milliseconds beat_;
    std::string holder_;  ///< The lock file's text before the beat's number.
    std::unique_ptr<DiskFile> lock_;

    std::mutex mutex_;
    std::condition_variable wake_;
    bool released_ = false;
    std::thread beater_;
};

}  // namespace gridmend::store

#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/disk_file.hpp"

// A piece is a file of records, each with its own checksum, so that damage costs only the records
// that it touches. It is named NUMBER.draft while it grows and NUMBER.piece once it is durable.

namespace gridmend::store {

struct Record {
    enum class Kind : std::uint32_t { finished, checkpoint, placement, end };

    Kind kind = Kind::end;
    std::uint64_t fingerprint = 0;  ///< Of the study and the case.
    int scenario = 0;
    std::string payload;
};

/// A record as a piece holds it.
std::string frame(const Record& record);

/// Nothing if the bytes there are not a sound record.
std::optional<Record> read_record(const DiskFile& piece, std::uint64_t offset);

/// Calls `visit` with each sound record and its offset. False if the piece is damaged or cut short.
bool scan_piece(const DiskFile& piece,
                const std::function<void(const Record&, std::uint64_t)>& visit);

struct PieceName {
    std::uint32_t number = 0;
    bool draft = false;

    std::filesystem::path in(const std::filesystem::path& folder) const;
};

/// Oldest first; none if there is no such folder.
std::vector<PieceName> list_pieces(const std::filesystem::path& folder);

/// Appends a checksum to a file of another format, for `is_sealed` to verify.
void seal(const std::filesystem::path& file);
bool is_sealed(const std::filesystem::path& file);

}  // namespace gridmend::store

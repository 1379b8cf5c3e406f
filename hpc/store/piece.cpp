#include "store/piece.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <charconv>

#include "store/codec.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;

// A record: mark, kind (4 bytes), fingerprint (8), scenario (4), payload size (8), payload, CRC-32.
constexpr std::string_view mark = "\x89gmend1\n";
constexpr std::size_t head_size = mark.size() + 24;
constexpr std::size_t checksum_size = 4;
constexpr std::size_t block_size = 1 << 16;

std::string checksum(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return encode<std::uint32_t>(crc.checksum());
}

std::string checksum(const DiskFile& file, std::uint64_t size) {
    boost::crc_32_type crc;
    for (std::uint64_t offset = 0; offset < size; offset += block_size) {
        const auto bytes = file.read(offset, std::min<std::uint64_t>(block_size, size - offset));
        crc.process_bytes(bytes.data(), bytes.size());
    }
    return encode<std::uint32_t>(crc.checksum());
}

/// The offset of the first mark at or after `offset`, or `size` if there is none.
std::uint64_t next_mark(const DiskFile& piece, std::uint64_t offset, std::uint64_t size) {
    for (; offset < size; offset += block_size) {
        const auto found = piece.read(offset, block_size + mark.size()).find(mark);
        if (found != std::string::npos) return offset + found;
    }
    return size;
}

}  // namespace

std::string frame(const Record& record) {
    const std::string bytes = std::string(mark) + encode(record.kind) + encode(record.fingerprint) +
                              encode(record.scenario) + encode(record.payload);
    return bytes + checksum(bytes);
}

std::optional<Record> read_record(const DiskFile& piece, std::uint64_t offset) {
    const std::string head = piece.read(offset, head_size);
    if (head.size() < head_size || !head.starts_with(mark)) return std::nullopt;
    const auto payload_size = decode<std::uint64_t>(std::string_view(head).substr(head_size - 8));
    if (payload_size > piece.size()) return std::nullopt;

    const std::size_t checked_size = head_size + payload_size;
    const std::string bytes = piece.read(offset, checked_size + checksum_size);
    if (bytes.size() < checked_size + checksum_size) return std::nullopt;
    const std::string_view checked(bytes.data(), checked_size);
    if (!bytes.ends_with(checksum(checked))) return std::nullopt;

    Record record;
    Decoder decoder(checked.substr(mark.size()));
    decoder.get(record.kind);
    decoder.get(record.fingerprint);
    decoder.get(record.scenario);
    decoder.get(record.payload);
    return record;
}

bool scan_piece(const DiskFile& piece,
                const std::function<void(const Record&, std::uint64_t)>& visit) {
    const std::uint64_t size = piece.size();
    bool sound = true;
    bool ended = false;
    for (std::uint64_t offset = 0; offset < size;) {
        if (const auto record = read_record(piece, offset)) {
            ended = record->kind == Record::Kind::end;
            if (!ended) visit(*record, offset);
            offset += head_size + record->payload.size() + checksum_size;
        } else {
            sound = false;
            offset = next_mark(piece, offset + 1, size);
        }
    }
    return sound && ended;
}

fs::path PieceName::in(const fs::path& folder) const {
    return folder / fmt::format("{:08}.{}", number, draft ? "draft" : "piece");
}

std::vector<PieceName> list_pieces(const fs::path& folder) {
    std::vector<PieceName> pieces;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(folder, missing)) {
        const std::string name = entry.path().filename().string();
        PieceName piece{.draft = name.ends_with(".draft")};
        std::from_chars(name.data(), name.data() + name.size(), piece.number);
        if (piece.number > 0 && piece.in("") == name) pieces.push_back(piece);
    }
    std::ranges::sort(pieces, {}, &PieceName::number);
    return pieces;
}

void seal(const fs::path& file) {
    DiskFile open(file, DiskFile::Mode::update);
    open.write(open.size(), checksum(open, open.size()));
}

bool is_sealed(const fs::path& file) {
    try {
        const DiskFile open(file, DiskFile::Mode::read);
        if (open.size() <= checksum_size) return false;
        const std::uint64_t size = open.size() - checksum_size;
        return open.read(size, checksum_size) == checksum(open, size);
    } catch (const std::system_error&) {
        return false;
    }
}

}  // namespace gridmend::store

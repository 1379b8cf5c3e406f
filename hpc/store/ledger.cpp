#include "store/ledger.hpp"

#include <algorithm>
#include <array>

#include "store/codec.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;

// Eight pieces of one size class are merged into one, so a record is copied about once per class.
// Pieces above the last class stay, which keeps every save short.
constexpr std::array<std::uint64_t, 4> class_limits = {64 << 10, 512 << 10, 4 << 20, 32 << 20};
constexpr std::size_t crowd = 8;
constexpr std::size_t most_open_files = 64;

/// The pieces of the smallest size class that is crowded, given each piece's live bytes.
std::set<std::uint32_t> crowded(const std::map<std::uint32_t, std::uint64_t>& live) {
    std::array<std::set<std::uint32_t>, class_limits.size()> classes;
    for (const auto& [piece, bytes] : live) {
        const auto size_class =
            std::ranges::upper_bound(class_limits, bytes) - class_limits.begin();
        if (size_class < classes.size()) classes[size_class].insert(piece);
    }
    for (const auto& pieces : classes) {
        if (pieces.size() >= crowd) return pieces;
    }
    return {};
}

}  // namespace

Ledger::Ledger(fs::path folder, const Description& description)
    : folder_(std::move(folder)), description_(description), finished_(description.recoveries()) {
    for (int index = 0; index < description.cases(); ++index) {
        fingerprints_.push_back(fingerprint(description, index));
        case_by_fingerprint_[fingerprints_.back()] = index;
    }
}

void Ledger::for_each_place(auto visit) {
    for (Place& place : finished_) visit(place);
    for (auto& entry : checkpoints_) visit(entry.second);
    visit(placement_);
}

Ledger::Findings Ledger::load() {
    Findings findings;
    for (const PieceName& name : list_pieces(folder_)) {
        pieces_[name.number] = name;
        last_number_ = name.number;
        const DiskFile piece(name.in(folder_), DiskFile::Mode::read);
        const bool sound = scan_piece(piece, [&](const Record& record, std::uint64_t offset) {
            ++findings.records;
            if (const auto id = identify(record)) {
                const auto size = static_cast<std::uint32_t>(record.payload.size());
                index(record, *id, {name.number, size, offset});
            } else {
                ++findings.foreign;
            }
        });
        if (!sound || name.draft) unsound_.insert(name.number);
        if (!sound && !name.draft) findings.damaged.push_back(piece.path());
    }
    return findings;
}

std::optional<RecoveryId> Ledger::identify(const Record& record) const {
    const auto found = case_by_fingerprint_.find(record.fingerprint);
    if (found == case_by_fingerprint_.end()) return std::nullopt;
    if (record.scenario < 0 || record.scenario >= description_.scenarios) return std::nullopt;
    return RecoveryId{found->second, record.scenario};
}

FinishedRecovery Ledger::finished(RecoveryId id) const {
    auto saved = decode<FinishedRecovery>(read(finished_[description_.position(id)]).payload);
    saved.id = id;
    return saved;
}

std::optional<UnfinishedRecovery> Ledger::checkpoint(RecoveryId id) const {
    const auto found = checkpoints_.find(id);
    if (found == checkpoints_.end()) return std::nullopt;
    auto saved = decode<UnfinishedRecovery>(read(found->second).payload);
    saved.id = id;
    return saved;
}

std::vector<PlacementRow> Ledger::placement() const {
    if (placement_.piece == 0) return {};
    return decode<std::vector<PlacementRow>>(read(placement_).payload);
}

void Ledger::add(const FinishedRecovery& finished) {
    if (!done(finished.id)) add(Record::Kind::finished, finished.id, encode(finished));
}

void Ledger::add(const UnfinishedRecovery& unfinished) {
    if (!done(unfinished.id)) add(Record::Kind::checkpoint, unfinished.id, encode(unfinished));
}

void Ledger::add(const std::vector<PlacementRow>& placement) {
    add(Record::Kind::placement, {}, encode(placement));
}

void Ledger::save() {
    if (!draft_ && unsound_.empty()) return;
    close_draft();
    for (auto merged = unsound_;; merged.clear()) {
        merged.merge(crowded(remove_spent_pieces()));
        if (merged.empty()) break;
        for_each_place([&](Place& place) {
            if (merged.contains(place.piece)) place = append(read(place));
        });
        close_draft();
    }
    unsound_.clear();
}

void Ledger::clear() {
    draft_.reset();
    open_.clear();
    for (const PieceName& name : list_pieces(folder_)) fs::remove(name.in(folder_));
    pieces_.clear();
    unsound_.clear();
    checkpoints_.clear();
    for_each_place([](Place& place) { place = {}; });
}

void Ledger::index(const Record& record, RecoveryId id, Place place) {
    if (record.kind == Record::Kind::placement) {
        placement_ = place;
    } else if (record.kind == Record::Kind::finished) {
        finished_[description_.position(id)] = place;
        checkpoints_.erase(id);
    } else if (!done(id)) {
        checkpoints_[id] = place;
    }
}

void Ledger::add(Record::Kind kind, RecoveryId id, std::string payload) {
    const Record record{kind, fingerprints_[id.case_index], id.scenario, std::move(payload)};
    index(record, id, append(record));
}

Record Ledger::read(Place place) const {
    if (open_.size() >= most_open_files) open_.clear();
    const fs::path path = pieces_.at(place.piece).in(folder_);
    const DiskFile& piece =
        open_.try_emplace(place.piece, path, DiskFile::Mode::read).first->second;
    auto record = read_record(piece, place.offset);
    if (!record) throw std::runtime_error(path.string() + " was damaged while in use");
    return std::move(*record);
}

Ledger::Place Ledger::append(const Record& record) {
    if (!draft_) {
        const PieceName name{++last_number_, true};
        draft_ = std::make_unique<DiskFile>(name.in(folder_), DiskFile::Mode::create);
        draft_size_ = 0;
        pieces_[name.number] = name;
    }
    const Place place{last_number_, static_cast<std::uint32_t>(record.payload.size()), draft_size_};
    const std::string bytes = frame(record);
    draft_->write(draft_size_, bytes);
    draft_size_ += bytes.size();
    return place;
}

void Ledger::close_draft() {
    if (!draft_) return;
    draft_->truncate(draft_size_);  // Drops what a failed write left.
    draft_->write(draft_size_, frame({.kind = Record::Kind::end}));
    const PieceName name{last_number_, false};
    commit(draft_->path(), name.in(folder_));
    pieces_[name.number] = name;
    draft_.reset();
}

/// Returns the live bytes of each piece that remains.
std::map<std::uint32_t, std::uint64_t> Ledger::remove_spent_pieces() {
    std::map<std::uint32_t, std::uint64_t> live;
    for_each_place([&](const Place& place) {
        if (place.piece != 0) live[place.piece] += place.size;
    });
    std::erase_if(pieces_, [&](const auto& entry) {
        if (live.contains(entry.first)) return false;
        open_.erase(entry.first);
        fs::remove(entry.second.in(folder_));
        return true;
    });
    return live;
}

}  // namespace gridmend::store

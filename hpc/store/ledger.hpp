#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "store/description.hpp"
#include "store/piece.hpp"

namespace gridmend::store {

/// A folder of pieces, and an index of the records in them that still count. The records stay on
/// disk: a finished recovery costs 16 bytes of memory.
class Ledger {
  public:
    /// `description` must outlive the ledger.
    Ledger(std::filesystem::path folder, const Description& description);

    struct Findings {
        std::size_t records = 0;
        std::size_t foreign = 0;  ///< Sound records that do not belong to this study.
        std::vector<std::filesystem::path> damaged;
    };

    /// Indexes the pieces that earlier runs left, changing nothing. The next `save` rewrites those
    /// that are damaged or were cut off.
    Findings load();

    /// The recovery that a record belongs to, if it is one of this study's.
    std::optional<RecoveryId> identify(const Record& record) const;

    bool empty() const { return pieces_.empty(); }
    bool done(RecoveryId id) const { return finished_[description_.position(id)].piece != 0; }
    FinishedRecovery finished(RecoveryId id) const;
    std::optional<UnfinishedRecovery> checkpoint(RecoveryId id) const;
    std::vector<PlacementRow> placement() const;

    void add(const FinishedRecovery& finished);
    void add(const UnfinishedRecovery& unfinished);
    void add(const std::vector<PlacementRow>& placement);

    /// Makes what was added a durable piece, then merges small pieces and removes spent ones.
    void save();

    /// Removes every piece in the folder.
    void clear();

  private:
    struct Place {
        std::uint32_t piece = 0;  ///< Its number, from 1.
        std::uint32_t size = 0;   ///< Of the payload.
        std::uint64_t offset = 0;
    };

    void index(const Record& record, RecoveryId id, Place place);
    void add(Record::Kind kind, RecoveryId id, std::string payload);
    Record read(Place place) const;
    Place append(const Record& record);
    void close_draft();
    void for_each_place(auto visit);
    std::map<std::uint32_t, std::uint64_t> remove_spent_pieces();

    std::filesystem::path folder_;
    const Description& description_;
    std::vector<std::uint64_t> fingerprints_;
    std::unordered_map<std::uint64_t, int> case_by_fingerprint_;

    std::vector<Place> finished_;
    std::map<RecoveryId, Place> checkpoints_;
    Place placement_;

    std::map<std::uint32_t, PieceName> pieces_;
    std::set<std::uint32_t> unsound_;
    std::uint32_t last_number_ = 0;
    std::unique_ptr<DiskFile> draft_;  ///< Piece `last_number_`, while it grows.
    std::uint64_t draft_size_ = 0;
    mutable std::map<std::uint32_t, DiskFile> open_;
};

}  // namespace gridmend::store

#include "ranks/team_link.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>
#include <stdexcept>

namespace gridmend {

TeamLink::TeamLink(Transport& transport, const Team& team, const StopFlag& stop)
    : transport_(transport),
      team_(team),
      stop_(stop),
      position_(team.position_of(transport.rank())) {}

void TeamLink::witness(std::uint64_t fact) {
    fingerprint_ = (std::rotl(fingerprint_, 23) ^ fact) * 0x9e3779b97f4a7c15 + 1;
}

void TeamLink::send(int to, Tag tag, std::span<const std::int64_t> words) {
    std::string bytes;
    bytes.reserve(words.size_bytes() + sizeof(fingerprint_));
    bytes.append(reinterpret_cast<const char*>(words.data()), words.size_bytes());
    bytes.append(reinterpret_cast<const char*>(&fingerprint_), sizeof(fingerprint_));
    transport_.send(team_.ranks[to], tag, std::move(bytes));
}

std::optional<TeamLink::Note> TeamLink::receive(Tag tag) {
    const auto message = transport_.receive(tag);
    if (!message) return std::nullopt;
    Note note{team_.position_of(message->from),
              std::vector<std::int64_t>(message->bytes.size() / sizeof(std::int64_t))};
    std::memcpy(note.words.data(), message->bytes.data(), message->bytes.size());
    if (std::bit_cast<std::uint64_t>(note.words.back()) != fingerprint_) {
        throw std::runtime_error(fmt::format(
            "ranks {} and {} have diverged on a recovery that they share; check that every node "
            "runs the same build of gridmend",
            transport_.rank(), message->from));
    }
    note.words.pop_back();
    return note;
}

void TeamLink::flush(Tag tag) {
    for (const Backoff backoff; transport_.sending(tag); backoff.pause()) stop_.check();
}

}  // namespace gridmend

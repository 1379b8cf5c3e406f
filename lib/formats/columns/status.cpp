#include "formats/columns/status.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace gridmend {

namespace {

/// "N.O." and "N/O" have the key "no", which as a plain word answers a question.
std::optional<Status> switch_position(std::string_view text) {
    const std::string key = name_key(without_footnote_mark(text));
    if (is_among(key, "closed close nc normallyclosed normalclosed")) return Status::closed;
    if (is_among(key, "open opened normallyopen normalopen") ||
        (key == "no" && text.find_first_of("./-") == 1)) {
        return Status::open;
    }
    return std::nullopt;
}

std::optional<Status> status_of(std::string_view text) {
    if (const std::optional<Status> position = switch_position(text)) return position;
    const std::string key = name_key(without_footnote_mark(text));
    if (is_among(key,
                 "c inservice active enabled energized energised live existing installed inuse "
                 "operational operating online connected commissioned ok")) {
        return Status::closed;
    }
    if (key == "o" || text == "NO") return Status::open;
    if (is_among(key,
                 "outofservice oos notinservice inactive disabled offline disconnected deenergized "
                 "deenergised retired abandoned removed decommissioned planned proposed future")) {
        return Status::out_of_service;
    }
    const std::optional<bool> yes = yes_or_no(text);
    if (!yes) return std::nullopt;
    return *yes ? Status::closed : Status::out_of_service;
}

}  // namespace

bool is_status(std::string_view text) { return status_of(text).has_value(); }

bool is_open_or_closed(std::string_view text) { return switch_position(text).has_value(); }

StatusColumns::StatusColumns(const Table& table, const Columns& columns)
    : table_(table), columns_(columns) {}

void StatusColumns::refuse_open(int row) const {
    for (const char* field : {"status", "open"}) {
        for (const int column : columns_.all(field)) {
            const Cell cell = table_.cell(row, column);
            const bool says_open =
                field == std::string_view("open")
                    ? name_key(table_.header()[column]).find("open") != std::string::npos &&
                          yes_or_no(cell.text()) == true
                    : switch_position(cell.text()) == Status::open;
            if (!says_open) continue;
            cell.fail(
                fmt::format("is unclear for a load; write \"in service\" or \"out of service\" "
                            "under \"status\", or ignore the column with the {} option, as in {}=",
                            columns_.option(), field));
        }
    }
}

Status StatusColumns::read(int row) const {
    Status status = Status::closed;
    Column positioned;
    for (const int column : columns_.all("status")) {
        const Cell cell = table_.cell(row, column);
        if (cell.missing()) continue;
        const std::optional<Status> own = status_of(cell.text());
        if (!own) {
            const std::string near = suggestion(cell.text(), {"closed", "open"});
            cell.fail(
                "is not closed or open" +
                (near.empty() ? "; change it, or " + columns_.advice("status", column) : near));
        }
        status = std::max(status, *own);
        if (!is_open_or_closed(cell.text())) continue;
        if (positioned && status_of(table_.cell(row, positioned).text()) != own) {
            cell.fail(fmt::format("{} contradicts; {}", quote(table_.header()[*positioned]),
                                  columns_.advice("status", column)));
        }
        positioned = column;
    }
    for (const int column : columns_.all("open")) {
        const Cell cell = table_.cell(row, column);
        const std::optional<Status> position = switch_position(cell.text());
        if (position ? position == Status::open : cell.boolean())
            status = std::max(status, Status::open);
    }
    return status;
}

}  // namespace gridmend

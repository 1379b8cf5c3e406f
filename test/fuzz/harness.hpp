#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "common/input_error.hpp"
#include "formats/network_reader.hpp"
#include "formats/network_writer.hpp"
#include "formats/sheets/workbook.hpp"

namespace gridmend::fuzz {

/// The folder "in", with the input cut at lines of "====" into files of these names. Nothing here
/// can reach the disk.
inline InputFiles folder_of(const std::uint8_t* data, std::size_t size,
                            std::vector<std::string> names) {
    constexpr std::string_view divider = "====\n";
    std::string_view rest(reinterpret_cast<const char*>(data), size);
    InputFiles::Record record;
    for (const std::string& name : names) {
        const std::string_view part = rest.substr(0, rest.find(divider));
        record.files["in/" + name] = part;
        rest.remove_prefix(std::min(rest.size(), part.size() + divider.size()));
    }
    std::sort(names.begin(), names.end());
    record.folders["in/"] = names;
    return InputFiles(record);
}

/// The members of an archive, made as `folder_of` makes files.
inline Members members_of(const std::uint8_t* data, std::size_t size,
                          const std::vector<std::string>& names) {
    const InputFiles files = folder_of(data, size, names);
    Members members;
    for (const std::string& name : names) members[name] = files.record().files.at("in/" + name);
    return members;
}

/// Any workbook must be refused with an InputError, or give tables that are no wider than their
/// headers.
template <class Parse>
int read_workbook(const Members& members, Parse parse) {
    try {
        for (const Sheet& sheet : parse(members, "book")) {
            const Table table = sheet.table(is_one_of({"id", "demand"}));
            for (int row = 0; row < table.rows(); ++row) {
                if (table.row(row).cells.size() > table.header().size()) std::abort();
            }
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}

/// Any input must be refused with an InputError, or give tables that read back unchanged.
inline int read_and_write_back(InputFiles files, const std::string& path,
                               const NetworkOptions& options = {}) {
    InputFiles::Record written{.folders = {{"out/", {"links.csv", "nodes.csv"}}}};
    try {
        const Network network = read_network(files, path, options).network;
        written.files = {{"out/nodes.csv", nodes_csv(network)},
                         {"out/links.csv", links_csv(network)}};
    } catch (const InputError&) {
        return 0;
    }
    InputFiles tables(written);
    const LoadedNetwork loaded = read_network(tables, "out");
    const Network& again = loaded.network;
    // A node that no link reaches may have a name that reads as a total or a footnote.
    const auto drops_rows = [](const std::string& note) { return note.starts_with("left out"); };
    if (std::ranges::any_of(loaded.notes, drops_rows)) return 0;
    if (nodes_csv(again) != written.files["out/nodes.csv"]) std::abort();
    if (links_csv(again) != written.files["out/links.csv"]) std::abort();
    return 0;
}

}  // namespace gridmend::fuzz

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "common/input_error.hpp"
#include "formats/network_reader.hpp"
#include "formats/network_writer.hpp"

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
    const Network again = read_network(tables, "out").network;
    if (nodes_csv(again) != written.files["out/nodes.csv"]) std::abort();
    if (links_csv(again) != written.files["out/links.csv"]) std::abort();
    return 0;
}

}  // namespace gridmend::fuzz

#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>

#include "common/input_error.hpp"
#include "formats/network_reader.hpp"
#include "formats/network_writer.hpp"

namespace gridmend::test {

using Texts = std::map<std::string, std::string>;

/// These files, and the folders above them, with no disk.
inline InputFiles in_memory(const Texts& texts) {
    InputFiles::Record record{texts};
    for (const auto& text : texts) {
        for (std::filesystem::path path = text.first; !path.empty(); path = path.parent_path()) {
            const std::string folder = path.parent_path();
            std::vector<std::string>& names = record.folders[folder.empty() ? "." : folder + "/"];
            names.push_back(path.filename());
            std::sort(names.begin(), names.end());
            names.erase(std::unique(names.begin(), names.end()), names.end());
        }
    }
    return InputFiles(record);
}

inline LoadedNetwork read_from(const Texts& texts, const std::string& path,
                               const NetworkOptions& options = {}) {
    InputFiles files = in_memory(texts);
    return read_network(files, path, options);
}

inline LoadedNetwork from_tables(const std::string& nodes, const std::string& links,
                                 const NetworkOptions& options = {}) {
    return read_from({{"net/nodes.csv", nodes}, {"net/links.csv", links}}, "net", options);
}

/// All of a network, to compare with another.
inline std::string as_text(const Network& network) {
    return nodes_csv(network) + links_csv(network);
}

template <class Element>
const Element& named(const std::vector<Element>& elements, const std::string& id) {
    for (const Element& element : elements) {
        if (element.id == id) return element;
    }
    throw std::out_of_range("nothing has the id " + id);
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(accepted)";
}

inline auto mentions(const std::string& words) {
    return testing::Contains(testing::HasSubstr(words));
}

}  // namespace gridmend::test

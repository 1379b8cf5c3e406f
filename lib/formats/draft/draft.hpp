#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/input_error.hpp"
#include "formats/id_index.hpp"
#include "formats/input_files.hpp"
#include "formats/network_options.hpp"
#include "formats/network_reader.hpp"
#include "formats/text.hpp"
#include "network/network.hpp"

namespace gridmend {

/// Above this, equipment belongs to the transmission system.
constexpr double highest_distribution_kv = 35;

/// Its `demand` is filled in from the loads, and its `position` is in the file's own coordinates.
struct DraftNode : Node {
    std::string type;  ///< The file's word for it, which the `kinds` option can name.
    double kv = 0;     ///< 0 if not known.
    std::vector<std::pair<std::string, std::string>> labels;  ///< Headings and cells of its row.
};

struct DraftLink : Link {
    std::string type;
    std::optional<double> bare_length;  ///< A length whose unit the file does not state.
};

struct DraftLoad {
    int node = 0;
    double demand = 0;  ///< Negative for generation.
    std::string name;   ///< Empty where the format has demand per node.
};

/// A network as its file has it. Each format's reader makes one, and `finish` applies the options
/// that all formats share.
struct Draft {
    std::string file;  ///< Named by errors about the network as a whole.
    std::vector<DraftNode> nodes;
    std::vector<DraftLink> links;
    std::vector<DraftLoad> loads;
    bool in_degrees = false;  ///< The file says so. Otherwise it is judged from the values.
    std::string crs;          ///< Of positions that are not in degrees, if the file names one.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
    std::optional<std::string> demand_unit;  ///< Of a table, and empty if that does not say.
    std::vector<std::string> idle_files;     ///< Read, and found to add nothing.

    [[noreturn]] void fail(std::string_view cause) const { throw InputError({file}, cause); }

    IdIndex node_index() const;
};

LoadedNetwork finish(Draft draft, InputFiles& files, const NetworkOptions& options);

/// Kinds for a format that has none. Sources and transmission buses are substations, and so are
/// transformers on the transmission system; other links go by their voltage.
void assign_kinds_by_voltage(Draft& draft);

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <vector>

#include "common/input_error.hpp"
#include "formats/input_files.hpp"
#include "formats/text.hpp"
#include "network/network.hpp"

namespace gridmend {

/// What is said of one node.
struct OutageRow {
    int node = 0;
    bool dark = true;
    Location where;  ///< Its line is 0 if the list says so by leaving the node out.
};

/// What meters or an outage system say. A plain list names the nodes that are dark, and the others
/// with demand, in the layers that it is about, have power. One that says which rows are dark and
/// which are not says nothing of the rest. A node may come several times. Throws InputError.
std::vector<OutageRow> read_outages(InputFiles& files, const std::filesystem::path& file,
                                    const Network& network, Notes& notes);

/// The same for a list of those who have called. Here a row that is not `dark` is a silent node.
std::vector<OutageRow> read_calls(InputFiles& files, const std::filesystem::path& file,
                                  const Network& network, Notes& notes);

}  // namespace gridmend

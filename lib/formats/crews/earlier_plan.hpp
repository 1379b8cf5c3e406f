#pragma once

#include "formats/input_files.hpp"
#include "network/network.hpp"

namespace gridmend {

/// What `plan --json` printed at an earlier time.
struct EarlierPlan {
    std::map<std::string, std::vector<int>> routes;  ///< By crew id: components, in order.
};

/// Throws InputError if the file is no such plan, or is that of another network.
EarlierPlan read_earlier_plan(InputFiles& files, const std::filesystem::path& file,
                              const Network& network);

}  // namespace gridmend

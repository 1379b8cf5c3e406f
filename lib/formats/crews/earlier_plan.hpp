#pragma once

#include "formats/input_files.hpp"
#include "network/network.hpp"

namespace gridmend {

/// What `plan --json` printed at an earlier time.
struct EarlierPlan {
    std::map<std::string, std::vector<int>> routes;  ///< By crew id: components, in order.
    std::vector<int> order;                          ///< Components.
    std::map<std::string, double> restoration;       ///< By node id: the likely day.
    std::string now;                                 ///< Its day 0, or empty.
};

/// Throws InputError if the file is no such plan, or is that of another network.
EarlierPlan read_earlier_plan(InputFiles& files, const std::filesystem::path& file,
                              const Network& network);

}  // namespace gridmend

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gridmend {

struct MergeRequest {
    /// Result files, or the outputs of runs that have not finished. They are only read.
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path output;
    bool overwrite = false;
    bool incomplete = false;  ///< Whether shards may be missing or unfinished.
};

/// Joins the parts of one study into one result file, and returns warnings for the user. Throws
/// InputError if the inputs are of different studies, or shards are missing.
std::vector<std::string> merge_results(const MergeRequest& request);

}  // namespace gridmend

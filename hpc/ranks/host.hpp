#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ranks/launch.hpp"

namespace gridmend {

/// What one rank was given. A "CPU" is a hardware thread, as for Linux and SLURM.
struct Host {
    std::string name;
    std::string instruction_set;
    std::vector<int> cpus;  ///< The rank's affinity mask.
    int machine_cpus = 1;   ///< Of the whole machine.
    int cpus_per_core = 1;  ///< 2 with hyper-threading.
    int quota = 0;          ///< CPUs that its control group may use; 0 for no limit.
    int asked_threads = 0;  ///< `--threads`; 0 if not given.
    Launch launch;
};

Host this_host(int asked_threads);

/// The tightest CPU limit, rounded up, on the control groups that `membership` (the text of
/// /proc/self/cgroup) names below `root`; 0 for none.
int cpu_quota(std::string_view membership, const std::filesystem::path& root);

}  // namespace gridmend

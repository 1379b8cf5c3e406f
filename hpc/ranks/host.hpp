#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace gridmend {

/// What one rank was given. A "CPU" is a hardware thread, as for Linux and SLURM.
struct Host {
    std::string name;
    std::string instruction_set;
    std::vector<int> cpus;  ///< The rank's affinity mask.
    int machine_cpus = 1;   ///< Of the whole machine.
    int cpus_per_core = 1;  ///< 2 with hyper-threading.
    int quota = 0;          ///< CPUs that its control group may use; 0 for no limit.
    int slurm_cpus = 0;     ///< SLURM's CPUs per task; 0 outside SLURM.
    int slurm_tasks = 0;    ///< That srun started; 0 if it did not.
    int asked_threads = 0;  ///< `--threads`; 0 if not given.
};

Host this_host(int asked_threads);

/// The tightest CPU limit, rounded up, on the control groups that `membership` (the text of
/// /proc/self/cgroup) names below `root`; 0 for none.
int cpu_quota(std::string_view membership, const std::filesystem::path& root);

}  // namespace gridmend

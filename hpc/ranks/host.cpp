#include "ranks/host.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "rollout/instruction_set.hpp"

namespace gridmend {
namespace {

namespace fs = std::filesystem;

/// Empty where the system has no such file.
std::string text_of(const fs::path& file) {
    std::ostringstream text;
    text << std::ifstream(file).rdbuf();
    return text.str();
}

std::vector<int> allowed_cpus() {
    std::array<cpu_set_t, 8> mask{};  // One set holds only 1,024 CPUs.
    if (sched_getaffinity(0, sizeof(mask), mask.data()) != 0) return {0};
    std::vector<int> cpus;
    for (int cpu = 0; cpu < CPU_SETSIZE * mask.size(); ++cpu) {
        if (CPU_ISSET_S(cpu, sizeof(mask), mask.data())) cpus.push_back(cpu);
    }
    return cpus;
}

int cpus_per_core() {
    int siblings = 0;
    for (const char digit : text_of("/sys/devices/system/cpu/cpu0/topology/thread_siblings")) {
        siblings += std::popcount(std::strtoul(std::string(1, digit).c_str(), nullptr, 16));
    }
    return std::max(1, siblings);
}

/// Version 2 keeps "QUOTA PERIOD" or "max PERIOD" in one file; version 1 has two, and -1 for "max".
int quota_of_group(const fs::path& group) {
    std::istringstream text(text_of(group / "cpu.max") + text_of(group / "cpu.cfs_quota_us") +
                            text_of(group / "cpu.cfs_period_us"));
    double quota = 0;
    double period = 0;
    text >> quota >> period;
    return quota > 0 && period > 0 ? static_cast<int>(std::ceil(quota / period)) : 0;
}

}  // namespace

int cpu_quota(std::string_view membership, const fs::path& root) {
    int tightest = 0;
    std::istringstream lines{std::string(membership)};
    for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                            std::getline(lines, controllers, ':') &&
                                            std::getline(lines, path);) {
        for (fs::path group = fs::path(path).relative_path();; group = group.parent_path()) {
            const int quota = quota_of_group(root / controllers / group);
            if (quota > 0 && (tightest == 0 || quota < tightest)) tightest = quota;
            if (group.empty()) break;
        }
    }
    return tightest;
}

Host this_host(int asked_threads) {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return {.name = name.data(),
            .instruction_set = instruction_set(),
            .cpus = allowed_cpus(),
            .machine_cpus = static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)),
            .cpus_per_core = cpus_per_core(),
            .quota = cpu_quota(text_of("/proc/self/cgroup"), "/sys/fs/cgroup"),
            .asked_threads = asked_threads,
            .launch = this_launch()};
}

}  // namespace gridmend

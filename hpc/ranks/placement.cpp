#include "ranks/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace gridmend {
namespace {

/// The ranks on one machine.
struct Machine {
    std::vector<int> ranks;
    std::map<int, int> sharers;  ///< For each CPU, how many of them may use it.
};

enum class Concern { beyond_mask, crowded, one_core, idle, no_mpi };
using Warnings = std::map<Concern, std::string>;

/// The CPUs that all the ranks on a host's machine have between them; 0 for no limit.
int shared_limit(const Host& host) {
    // SLURM's own control groups are per task or per step, and are as large as the tasks' CPUs.
    if (host.launch.task_cpus > 0) return 0;
    const int slurm = host.launch.node_cpus;
    return slurm > 0 && host.quota > 0 ? std::min(slurm, host.quota) : std::max(slurm, host.quota);
}

void divide(const Machine& machine, const std::vector<Host>& hosts, std::vector<int>& threads) {
    double carried = 1e-6;  // Fractions of a CPU pass to the next rank, so that none is left idle.
    for (const int rank : machine.ranks) {
        const Host& host = hosts[rank];
        double share = 0;
        for (const int cpu : host.cpus) share += 1.0 / machine.sharers.at(cpu);
        if (host.launch.task_cpus > 0) {
            share = std::min<double>(share, host.launch.task_cpus);
        } else if (const double limit = shared_limit(host); limit > 0) {
            share = std::min(share, limit / machine.ranks.size());
        }
        const int whole = static_cast<int>(std::floor(share + carried));
        carried += share - whole;
        threads[rank] = host.asked_threads > 0 ? host.asked_threads : std::max(1, whole);
    }
}

bool wastes_cores(const Host& host, const Machine& machine) {
    if (host.asked_threads > 0 || host.cpus.size() > host.cpus_per_core) return false;
    if (host.launch.task_cpus > 0) return host.launch.task_cpus > host.cpus.size();
    return host.launch.node_cpus == 0 && machine.sharers.size() < host.machine_cpus;
}

void review_total(const Host& host, const Machine& machine, int threads, Warnings& warnings) {
    int usable = static_cast<int>(machine.sharers.size());
    if (shared_limit(host) > 0) usable = std::min(usable, shared_limit(host));
    if (threads > usable) {
        warnings.try_emplace(Concern::crowded,
                             fmt::format("{} is oversubscribed: {} threads share {} of its CPUs",
                                         host.name, threads, usable));
    }
    // SLURM gives whole cores, and counts their hardware threads even if a job asked to use one.
    const int given = std::min(host.launch.node_cpus, host.machine_cpus);
    if (host.asked_threads == 0 && threads * host.cpus_per_core < given) {
        warnings.try_emplace(
            Concern::idle,
            fmt::format("{} uses only {} of the {} CPUs that SLURM gave it; start more ranks, "
                        "raise --cpus-per-task, or give mpirun --bind-to none",
                        host.name, threads, given));
    }
}

void review_lone_rank(const Launch& launch, Warnings& warnings) {
    if (launch.srun_tasks > 1) {
        warnings[Concern::no_mpi] =
            "srun started several tasks without MPI, so each runs alone; give srun --mpi=pmix, or "
            "--mpi=pmi2 for MPICH";
    } else if (launch.mpirun_ranks > 1) {
        warnings[Concern::no_mpi] =
            "mpirun started several ranks of another MPI, so each runs alone; use the mpirun of "
            "the MPI that gridmend was built with";
    }
}

void review(const Machine& machine, const std::vector<Host>& hosts, const std::vector<int>& threads,
            Warnings& warnings) {
    constexpr std::string_view advice =
        "give mpirun --bind-to none or --map-by slot:PE=N, or give srun --cpus-per-task";
    int total = 0;
    bool beyond_mask = false;
    for (const int rank : machine.ranks) {
        const Host& host = hosts[rank];
        total += threads[rank];
        if (threads[rank] > host.cpus.size()) {
            beyond_mask = true;
            warnings.try_emplace(
                Concern::beyond_mask,
                fmt::format("rank {} on {} has {} threads but may use only {} of the CPUs; lower "
                            "--threads, or {}",
                            rank, host.name, threads[rank], host.cpus.size(), advice));
        } else if (wastes_cores(host, machine)) {
            warnings.try_emplace(Concern::one_core,
                                 fmt::format("rank {} on {} is bound to one core; to use more, {}",
                                             rank, host.name, advice));
        }
    }
    if (!beyond_mask) review_total(hosts[machine.ranks.front()], machine, total, warnings);
}

}  // namespace

Placement place_ranks(const std::vector<Host>& ranks) {
    std::map<std::string, Machine> machines;
    for (int rank = 0; rank < ranks.size(); ++rank) {
        Machine& machine = machines[ranks[rank].name];
        machine.ranks.push_back(rank);
        for (const int cpu : ranks[rank].cpus) ++machine.sharers[cpu];
    }
    Placement placement{.threads = std::vector<int>(ranks.size())};
    Warnings warnings;
    for (const auto& [name, machine] : machines) {
        divide(machine, ranks, placement.threads);
        review(machine, ranks, placement.threads, warnings);
    }
    if (warnings.contains(Concern::one_core)) warnings.erase(Concern::idle);  // It says why.
    if (ranks.size() == 1) review_lone_rank(ranks.front().launch, warnings);
    for (auto& [concern, text] : warnings) placement.warnings.push_back(std::move(text));
    return placement;
}

}  // namespace gridmend

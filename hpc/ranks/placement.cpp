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

enum class Concern { beyond_mask, crowded, one_core, no_mpi };
using Warnings = std::map<Concern, std::string>;

void divide(const Machine& machine, const std::vector<Host>& hosts, std::vector<int>& threads) {
    double carried = 1e-6;  // Fractions of a CPU pass to the next rank, so that none is left idle.
    for (const int rank : machine.ranks) {
        const Host& host = hosts[rank];
        double share = 0;
        for (const int cpu : host.cpus) share += 1.0 / machine.sharers.at(cpu);
        if (host.slurm_cpus > 0) {
            // SLURM's own control groups are per task or per step, and are as large as this.
            share = std::min<double>(share, host.slurm_cpus);
        } else if (host.quota > 0) {
            share = std::min(share, static_cast<double>(host.quota) / machine.ranks.size());
        }
        const int whole = static_cast<int>(std::floor(share + carried));
        carried += share - whole;
        threads[rank] = host.asked_threads > 0 ? host.asked_threads : std::max(1, whole);
    }
}

bool wastes_cores(const Host& host, const Machine& machine) {
    if (host.asked_threads > 0 || host.cpus.size() > host.cpus_per_core) return false;
    if (host.slurm_cpus > 0) return host.slurm_cpus > host.cpus.size();
    return machine.sharers.size() < host.machine_cpus;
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
    const Host& first = hosts[machine.ranks.front()];
    int usable = static_cast<int>(machine.sharers.size());
    if (first.quota > 0 && first.slurm_cpus == 0) usable = std::min(usable, first.quota);
    if (total > usable && !beyond_mask) {
        warnings.try_emplace(Concern::crowded,
                             fmt::format("{} is oversubscribed: {} threads share {} of its CPUs",
                                         first.name, total, usable));
    }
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
    if (ranks.size() == 1 && ranks.front().slurm_tasks > 1) {
        warnings[Concern::no_mpi] =
            "srun started several tasks without MPI, so each runs alone; give srun --mpi=pmix";
    }
    for (auto& [concern, text] : warnings) placement.warnings.push_back(std::move(text));
    return placement;
}

}  // namespace gridmend

// What is settled before a run starts: options, placement, shards, teams and batches.

#include <gmock/gmock.h>

#include <numeric>
#include <set>
#include <sstream>

#include "common/input_error.hpp"
#include "common/random.hpp"
#include "master/progress.hpp"
#include "master/teams.hpp"
#include "options.hpp"
#include "ranks/placement.hpp"
#include "support/files.hpp"

namespace gridmend {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

TEST(Options, ReadTimeLimits) {
    for (const auto& [text, seconds] : {std::pair{"90", 90.0},
                                        {"0.5s", 0.5},
                                        {"30m", 1800},
                                        {"1.5h", 5400},
                                        {"2d", 172800},
                                        {"1:30:05", 5405},
                                        {"1-02:00:00", 93600}}) {
        EXPECT_EQ(parse_time_limit(text), seconds) << text;
    }
    for (const char* text : {"", "0", "-5", "10:00", "1:60:00", "5 m", "3ms", "nan", "inf", "h"}) {
        EXPECT_THROW(parse_time_limit(text), InputError) << text;
    }
}

TEST(Options, ReadShards) {
    EXPECT_EQ(parse_shard("2/3"), (Shard{2, 3}));
    for (const char* text : {"", "3/3", "-1/3", "0/0", "1", "1/", "1/2/3", "0/99999999999"}) {
        EXPECT_THROW(parse_shard(text), InputError) << text;
    }
}

TEST(Options, ShardsHaveDefaultFilesOfTheirOwn) {
    EXPECT_EQ(RunOptions{.study = "in/a.toml"}.result_file(), "a.h5");
    EXPECT_EQ((RunOptions{.study = "a.toml", .shard = {1, 4}}.result_file()), "a.shard-1-of-4.h5");
}

Host on(const std::string& name, int first_cpu, int cpus) {
    Host host{.name = name, .cpus = std::vector<int>(cpus), .machine_cpus = 8};
    std::iota(host.cpus.begin(), host.cpus.end(), first_cpu);
    return host;
}

TEST(Placement, UnboundRanksDivideTheirMachine) {
    const Placement placed =
        place_ranks({on("a", 0, 8), on("b", 0, 8), on("a", 0, 8), on("a", 0, 8)});
    EXPECT_THAT(placed.threads, ElementsAre(2, 8, 3, 3));
    EXPECT_THAT(placed.warnings, IsEmpty());
}

TEST(Placement, RanksBoundToSocketsDivideTheirSocket) {
    EXPECT_THAT(place_ranks({on("a", 0, 4), on("a", 4, 4), on("a", 0, 4)}).threads,
                ElementsAre(2, 4, 2));
}

TEST(Placement, KeepsWithinSlurmAndQuota) {
    Host slurm = on("a", 0, 8);
    slurm.launch.task_cpus = 3;
    EXPECT_THAT(place_ranks({slurm, slurm}).threads, ElementsAre(3, 3));
    Host container = on("a", 0, 8);
    container.quota = 4;
    EXPECT_THAT(place_ranks({container, container}).threads, ElementsAre(2, 2));
}

TEST(Placement, RanksDivideWhatSlurmGaveTheirNode) {
    Host host = on("a", 0, 8);
    host.launch.node_cpus = 5;
    EXPECT_THAT(place_ranks({host}).threads, ElementsAre(5));
    EXPECT_THAT(place_ranks({host, host}).threads, ElementsAre(2, 3));
    EXPECT_THAT(place_ranks({host, host}).warnings, IsEmpty());
    EXPECT_THAT(place_ranks(std::vector(6, host)).warnings,
                ElementsAre(HasSubstr("6 threads share 5")));
    host.quota = 2;
    EXPECT_THAT(place_ranks({host}).threads, ElementsAre(2));
}

TEST(Placement, WarnsOfCpusThatSlurmGaveInVain) {
    Host bound = on("a", 0, 1);
    bound.launch.node_cpus = 4;
    EXPECT_THAT(place_ranks({bound}).warnings, ElementsAre(HasSubstr("only 1 of the 4 CPUs")));
    bound.launch.node_cpus = 1;
    EXPECT_THAT(place_ranks({bound}).warnings, IsEmpty());

    Host task = on("a", 0, 8);
    task.launch = {.task_cpus = 2, .node_cpus = 4};
    EXPECT_THAT(place_ranks({task}).warnings, ElementsAre(HasSubstr("only 2 of the 4 CPUs")));
    EXPECT_THAT(place_ranks({task, task}).warnings, IsEmpty());
    task.cpus_per_core = 2;
    EXPECT_THAT(place_ranks({task}).warnings, IsEmpty());
}

TEST(Placement, WarnsOfTheMpirunOfAnotherMpi) {
    Host rank = on("a", 0, 8);
    rank.launch.mpirun_ranks = 2;
    EXPECT_THAT(place_ranks({rank}).warnings, ElementsAre(HasSubstr("another MPI")));
    EXPECT_THAT(place_ranks({rank, rank}).warnings, IsEmpty());
}

TEST(Placement, WarnsOfOneCoreOnlyIfOthersAreLeftIdle) {
    EXPECT_THAT(place_ranks({on("a", 0, 1), on("a", 1, 1)}).warnings,
                ElementsAre(HasSubstr("bound to one core")));
    std::vector<Host> one_per_core(8);
    for (int cpu = 0; cpu < 8; ++cpu) one_per_core[cpu] = on("a", cpu, 1);
    EXPECT_THAT(place_ranks(one_per_core).warnings, IsEmpty());

    Host slurm = on("a", 0, 1);
    slurm.launch.task_cpus = 1;
    EXPECT_THAT(place_ranks({slurm}).warnings, IsEmpty());
    slurm.launch.task_cpus = 4;
    EXPECT_THAT(place_ranks({slurm}).warnings, ElementsAre(HasSubstr("--cpus-per-task")));
}

TEST(Placement, WarnsOfTooManyThreads) {
    Host greedy = on("a", 0, 2);
    greedy.asked_threads = 3;
    EXPECT_THAT(place_ranks({greedy}).warnings,
                ElementsAre(HasSubstr("3 threads but may use only 2")));
    const Placement crowded = place_ranks(std::vector(3, on("a", 0, 2)));
    EXPECT_THAT(crowded.threads, Each(1));
    EXPECT_THAT(crowded.warnings, ElementsAre(HasSubstr("oversubscribed")));
}

TEST(Placement, WarnsOfSrunWithoutMpi) {
    Host task = on("a", 0, 8);
    task.launch.srun_tasks = 2;
    EXPECT_THAT(place_ranks({task}).warnings, ElementsAre(HasSubstr("--mpi=pmix")));
}

TEST(Placement, FindsTheTightestQuotaOfBothCgroupVersions) {
    const test::TempFolder root;
    root.write("job/cpu.max", "250000 100000\n");
    root.write("job/step/cpu.max", "max 100000\n");
    root.write("cpu,cpuacct/old/cpu.cfs_quota_us", "400000\n");
    root.write("cpu,cpuacct/old/cpu.cfs_period_us", "100000\n");
    EXPECT_EQ(cpu_quota("0::/job/step\n", root.path()), 3);
    EXPECT_EQ(cpu_quota("5:memory:/\n4:cpu,cpuacct:/old\n", root.path()), 4);
    EXPECT_EQ(cpu_quota("0::/\n", root.path()), 0);
}

Study sweep_of(int scenarios) {
    Study study{.scenarios = scenarios};
    for (const std::int64_t budget : {1'000, 30'000, 1'000'000}) {
        study.cases.push_back({.strategy = {.planner = {.method = "linear", .budget = budget}}});
    }
    return study;
}

std::vector<int> damage_of(int scenarios) {
    RandomStream random({.seed = 7}, 0);
    std::vector<int> damaged(scenarios);
    for (int& count : damaged) count = static_cast<int>(random.below(200));
    return damaged;
}

std::set<RecoveryId> ids_of(const std::vector<Ticket>& tickets) {
    std::set<RecoveryId> ids;
    for (const Ticket& ticket : tickets) ids.insert(ticket.id);
    return ids;
}

TEST(Shards, HoldEachRecoveryOnceAndDifferByAtMostTheDearest) {
    const Methods methods;
    const std::vector<Ticket> all = tickets_of(sweep_of(40), methods, damage_of(40), {});
    for (const int count : {2, 7, 200}) {
        std::vector<Ticket> joined;
        std::vector<double> loads;
        for (int index = 0; index < count; ++index) {
            const auto tickets = tickets_of(sweep_of(40), methods, damage_of(40), {index, count});
            joined.insert(joined.end(), tickets.begin(), tickets.end());
            loads.push_back(total_cost(tickets));
        }
        EXPECT_THAT(joined, SizeIs(120));
        EXPECT_THAT(ids_of(joined), SizeIs(120));
        EXPECT_LE(std::ranges::max(loads) - std::ranges::min(loads),
                  std::ranges::max(all, {}, &Ticket::cost).cost);
    }
}

TEST(Shards, KeepTheirRecoveriesWhenScenariosAreAdded) {
    const Methods methods;
    EXPECT_THAT(
        ids_of(tickets_of(sweep_of(40), methods, damage_of(40), {1, 3})),
        testing::IsSupersetOf(ids_of(tickets_of(sweep_of(25), methods, damage_of(25), {1, 3}))));
}

std::vector<Ticket> equal_tickets(int count, double cost) {
    return {std::size_t(count), {{}, 200, cost}};
}

TEST(TicketQueue, GivesDearJobsFirstAndAloneAndCheapOnesInBatches) {
    std::vector<Ticket> tickets = equal_tickets(10'000, 0.003);
    tickets[77].cost = 5;
    tickets[99].cost = 9;
    TicketQueue queue(tickets, 4);
    EXPECT_THAT(queue.take_batch(), ElementsAre(testing::Field(&Ticket::cost, 9)));
    EXPECT_THAT(queue.take_batch(), ElementsAre(testing::Field(&Ticket::cost, 5)));
    std::vector<int> sizes;
    while (!queue.empty()) sizes.push_back(static_cast<int>(queue.take_batch().size()));
    EXPECT_EQ(std::accumulate(sizes.begin(), sizes.end(), 0), 9'998);
    EXPECT_GT(sizes.front(), 50);
    EXPECT_EQ(sizes.back(), 1);
}

TEST(Teams, FollowTheSplitThatWasAskedFor) {
    const auto alone = form_teams({2, 3}, equal_tickets(1, 100), Split::scenarios);
    ASSERT_THAT(alone, SizeIs(2));
    EXPECT_EQ(alone[1].runners, 3);
    const auto together = form_teams({2, 3}, equal_tickets(1000, 100), Split::samples);
    ASSERT_THAT(together, SizeIs(1));
    EXPECT_THAT(together[0].ranks, ElementsAre(0, 1));
    EXPECT_EQ(together[0].runners, 1);
}

TEST(Teams, FormOnlyWhereRanksWouldBeIdle) {
    const std::vector<int> threads(8, 4);
    EXPECT_THAT(form_teams(threads, equal_tickets(500, 100), Split::automatic), SizeIs(8));
    EXPECT_THAT(form_teams(threads, equal_tickets(8, 100), Split::automatic), SizeIs(8));
    EXPECT_THAT(form_teams(threads, equal_tickets(2, 100), Split::automatic), SizeIs(2));
    EXPECT_THAT(form_teams(threads, equal_tickets(2, 0.001), Split::automatic), SizeIs(8));
    std::vector<Ticket> one_dear = equal_tickets(500, 0.001);
    one_dear[3].cost = 1000;
    EXPECT_THAT(form_teams(threads, one_dear, Split::automatic), SizeIs(1));
}

TEST(Teams, LeaveACoreToTheMasterOnlyInLargeRuns) {
    EXPECT_EQ(form_teams({1, 1}, {}, Split::samples)[0].cores(), 2);
    EXPECT_THAT(form_teams({32, 32}, {}, Split::samples)[0].threads, ElementsAre(31, 32));
    EXPECT_EQ(form_teams(std::vector(100, 1), {}, Split::samples)[0].position_of(0), -1);
}

TEST(Progress, TimeLeftCountsOnlyThisRunsPace) {
    std::ostringstream out;
    Progress progress(out, 0, {50, 600}, {50, 400});
    progress.update({1, 10}, 1);
    progress.update({10, 100}, 62);
    progress.update({11, 101}, 63);
    EXPECT_EQ(out.str(), " 70%  60 of 100 recoveries, about 3 min 06 s left\n");
}

TEST(Progress, DrawsABarThatFitsTheTerminal) {
    std::ostringstream wide;
    Progress(wide, 70, {}, {4, 4}).update({2, 2}, 7200);
    EXPECT_THAT(wide.str(),
                EndsWith("[#####.....]  50%  2 of 4 recoveries, about 2 h 00 min left"));
    std::ostringstream narrow;
    Progress(narrow, 13, {}, {4, 4}).update({2, 2}, 7200);
    EXPECT_THAT(narrow.str(), EndsWith(" 50%  2 of 4"));
}

}  // namespace
}  // namespace gridmend

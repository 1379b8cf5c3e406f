// The variables are those seen under SLURM 22.05, Open MPI 4.1 and MPICH 5.0.

#include "ranks/launch.hpp"

#include <gmock/gmock.h>

namespace gridmend {
namespace {

/// The variables of a process that `inner` started, itself started by `outer`.
Variables nested(Variables outer, Variables inner) {
    inner.merge(outer);
    return inner;
}

Variables srun(int tasks, std::string_view mpi, const std::string& step = "0") {
    Variables variables = {{"SLURM_STEP_ID", step},
                           {"SLURM_STEP_NUM_TASKS", std::to_string(tasks)},
                           {"SLURM_CPUS_ON_NODE", "8"}};
    if (mpi == "pmix") {
        return nested(variables, {{"PMIX_NAMESPACE", "slurm.pmix.17." + step}, {"PMIX_RANK", "0"}});
    }
    if (mpi != "pmi2") return variables;
    return nested(variables, {{"PMI_SIZE", std::to_string(tasks)}, {"PMI_RANK", "0"}});
}

Variables open_mpi(int ranks) {
    return {{"OMPI_COMM_WORLD_SIZE", std::to_string(ranks)},
            {"PMIX_NAMESPACE", "1093599233"},
            {"PMIX_RANK", "0"}};
}

Variables hydra(int ranks) {
    return {{"MPI_LOCALNRANKS", "1"}, {"PMI_SIZE", std::to_string(ranks)}, {"PMI_RANK", "0"}};
}

TEST(Launch, TheInnermostLauncherDecidesWhetherMpiStarts) {
    for (const Variables& outer : {Variables(), srun(1, "none"), srun(1, "pmix"), srun(3, "pmix"),
                                   srun(1, "pmi2"), srun(3, "none")}) {
        for (const int count : {1, 2}) {
            for (const Variables& inner : {open_mpi(count), hydra(count), srun(count, "pmix", "1"),
                                           srun(count, "pmi2", "1")}) {
                const Variables variables = nested(outer, inner);
                EXPECT_EQ(launch_from(variables).with_others, count > 1)
                    << testing::PrintToString(variables);
            }
        }
        EXPECT_FALSE(launch_from(nested(outer, srun(2, "none", "1"))).with_others);
    }
    EXPECT_FALSE(launch_from({}).with_others);
}

TEST(Launch, ALauncherThatGivesNoSizeMayHaveStartedOthers) {
    EXPECT_TRUE(launch_from({{"MPI_LOCALNRANKS", "1"}, {"PMI_ID", "0"}}).with_others);
    for (const char* name : {"PMIX_RANK", "PMI_RANK", "PALS_RANKID", "MV2_COMM_WORLD_RANK"}) {
        EXPECT_TRUE(launch_from({{name, "0"}}).with_others) << name;
    }
}

TEST(Launch, ACommandTypedInAStepIsNoneOfItsTasks) {
    for (const char* mpi : {"none", "pmix", "pmi2"}) {
        const Launch launch = launch_from(srun(4, mpi), true);
        EXPECT_FALSE(launch.with_others);
        EXPECT_EQ(launch.srun_tasks, 0);
        EXPECT_EQ(launch.task_cpus, 0);
        EXPECT_EQ(launch.node_cpus, 8);
    }
}

TEST(Launch, RanksOfMpirunShareTheCpusOfItsDaemonsStep) {
    const Launch launch = launch_from(nested(srun(3, "none"), open_mpi(4)));
    EXPECT_EQ(launch.mpirun_ranks, 4);
    EXPECT_EQ(launch.srun_tasks, 0);
    EXPECT_EQ(launch.task_cpus, 0);
    EXPECT_EQ(launch.node_cpus, 8);
}

TEST(Launch, TasksThatMpiDoesNotJoinKeepToTheirOwnCpus) {
    EXPECT_EQ(launch_from(srun(4, "none")).task_cpus, 1);
    EXPECT_EQ(launch_from(srun(4, "none")).node_cpus, 0);
    EXPECT_EQ(launch_from(nested(srun(4, "none"), {{"SLURM_CPUS_PER_TASK", "2"}})).task_cpus, 2);
}

}  // namespace
}  // namespace gridmend

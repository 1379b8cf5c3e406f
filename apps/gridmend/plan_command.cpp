#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "allocator.hpp"
#include "crews/muster.hpp"
#include "formats/crews/earlier_plan.hpp"
#include "formats/network_reader.hpp"
#include "formats/text.hpp"
#include "gridmend/commands.hpp"
#include "gridmend/crew_flags.hpp"
#include "gridmend/network_flags.hpp"
#include "gridmend/plan_in_time.hpp"
#include "gridmend/plan_output.hpp"
#include "gridmend/work_flags.hpp"
#include "hazard/hazard.hpp"
#include "ranks/placement.hpp"
#include "study/study.hpp"
#include "thread_executor.hpp"

namespace gridmend {

namespace {

constexpr int first_timed_budget = 20'000;
constexpr double most_timed_bytes = 1e9;

/// A study spreads its search over many epochs. A plan has one, so it gets more rollouts; but fewer
/// of them where each is long.
std::int64_t default_budget(int damaged) {
    return std::llround(400'000 * std::sqrt(2000.0 / std::max(damaged, 2000)));
}

class PlanCommand : public Command {
  public:
    Description describe() override {
        PlannerSettings& planner = strategy_.planner;
        std::vector<Option> options = {
            {"NETWORK", &network_path_, "",
             "A folder with nodes.csv and links.csv, or a file that import reads", true},
            {"--damage", &damage_path_, "FILE",
             "A table: id, state or days or both, and optionally in_progress", true},
            {"--damage-columns", &damage_columns_, "FIELD=COLUMN",
             "Where a field of the damage is, as in hours=estimate; repeatable"},
            {"--since", &since_path_, "FILE",
             "The last plan's JSON: crews keep its routes unless others are clearly better"},
            {"--objective", &objective_, "O", "outage (default), threshold or benefit"},
            {"--share", &strategy_.objective.share, "S",
             "Of demand, for the threshold (default 0.8)"},
            {"--method", &planner.method, "M",
             fmt::format("{} (default lookahead)", fmt::join(Methods().names(), ", "))},
            {"--base", &planner.base, "RULE", "The rule that a planner improves on, or best"},
            {"--priority", &priority_path_, "FILE",
             "A table with an id column, for the priority rule"},
            {"--budget", &budget_, "B",
             "Rollouts to spend (default 4e5; fewer above 2000 damaged)"},
            {"--seconds", &seconds_, "S",
             "Search for up to this long; without --budget, use the time"},
            {"--threads", &threads_, "N", "Default: one for each CPU"},
            {"--seed", &seed_, "N", "Of the simulated futures (default 1)"},
            {"--next", &next_, "N", "How many waiting components to list (default 10)"},
            {"--json", &json_, "", "Print the whole plan as JSON"},
            {"--csv", &csv_, "", "Print the whole order as CSV"}};
        crews_.add_to(options);
        work_.add_to(options);
        return {"plan", "Say where the crews go now, given the observed damage",
                with_network_flags(std::move(options), network_options_),
                "Examples:\n"
                "  gridmend plan inputs/gilroy --damage inputs/gilroy-damage.csv --crews 6\n"
                "  gridmend plan inputs/gilroy --damage inputs/gilroy-jobs.csv \\\n"
                "      --roster inputs/gilroy-crews.csv --speed-kmh 20 --law lognormal"};
    }

    int run(const Context& context) override {
        const Deadline start = std::chrono::steady_clock::now();
        keep_freed_memory();
        const Methods methods(context.extra_rules);
        check_options(methods);
        InputFiles files;
        LoadedNetwork loaded = read_network(files, network_path_, network_options_);
        print_notes(loaded.notes);
        print_warnings(loaded.warnings);
        const Network& network = loaded.network;
        const Scenario scenario = read_lists(files, loaded);
        const int damaged = scenario.damaged();
        strategy_.planner.budget =
            budget_.value_or(seconds_ ? first_timed_budget : default_budget(damaged));
        check_damage(methods, scenario);

        const Testbed testbed(network, methods, seed_);
        const Begin begin = [&](const Strategy& strategy) {
            auto simulation = std::make_unique<Simulation>(testbed, strategy, scenario);
            simulation->start_from(last_routes_);
            return simulation;
        };
        Plan plan{network, strategy_, begin(strategy_)->situation()};
        ThreadExecutor executor(place_ranks({this_host(threads_.value_or(0))}).threads.front());
        const Choice choice = choose(begin, methods, damaged, executor, start);
        plan.strategy = strategy_;
        plan.adopt(choice, executor);
        if (strategy_.planner.method == "exact" && !plan.situation.field) {
            Outlook& own =
                objective_ == "outage" ? plan.forecast.outage : plan.forecast.days_to_threshold;
            if (plan.situation.is_memoryless())
                own.mean = begin(strategy_)->optimal_value();
            else if (choice.belief.damaged > 0)
                own = {choice.belief.predicted, choice.belief.predicted, choice.belief.predicted};
        }
        json_  ? print_plan_json(plan, loaded)
        : csv_ ? print_plan_csv(plan)
               : print_plan(plan, next_);
        return exit_status::done;
    }

  private:
    /// Reads all but the network, and adds their notes to its own.
    Scenario read_lists(InputFiles& files, LoadedNetwork& loaded) {
        const Network& network = loaded.network;
        Notes notes, warnings;
        const Kinds kinds = work_.kinds(network, warnings);
        const auto rows = read_damage(files, damage_path_, network, damage_columns_, notes);
        Scenario scenario = ObservedHazard(rows, network, kinds).scenario(seed_, 0);
        strategy_.crews = crews_.load(files, network, scenario, notes);
        if (!priority_path_.empty())
            strategy_.planner.priority = read_priority(files, priority_path_, network, notes);
        if (!since_path_.empty()) read_last_routes(files, network);
        print_notes(notes);
        print_warnings(warnings);
        loaded.notes.insert(loaded.notes.end(), notes.begin(), notes.end());
        loaded.warnings.insert(loaded.warnings.end(), warnings.begin(), warnings.end());
        return scenario;
    }

    void read_last_routes(InputFiles& files, const Network& network) {
        EarlierPlan last = read_earlier_plan(files, since_path_, network);
        require(strategy_.crews.roster && !last.routes.empty(),
                "--since needs a roster or trips, now and in that plan");
        for (const RosteredCrew& crew : crews_of(strategy_.crews, 0))
            last_routes_.push_back(last.routes[crew.id]);
    }

    void check_options(const Methods& methods) {
        PlannerSettings& planner = strategy_.planner;
        crews_.check();
        require(strategy_.objective.share > 0 && strategy_.objective.share <= 1,
                "--share must be above 0 and at most 1");
        require(budget_.value_or(1) >= 1, "--budget must be at least 1");
        require(seconds_.value_or(1) > 0 && seconds_.value_or(1) <= 1e6,
                "--seconds must be above 0 and at most 1e6");
        require(threads_.value_or(1) >= 1 && threads_.value_or(1) <= 4096,
                "--threads must be from 1 to 4096");
        require(seed_ >= 0 && next_ >= 0, "--seed and --next cannot be negative");
        check_damage_columns(damage_columns_);
        require(!json_ || !csv_, "--json cannot go with --csv");
        strategy_.objective.kind =
            static_cast<Objective::Kind>(one_of("--objective", objective_, Objective::names()));
        one_of("--method", planner.method, methods.names());
        if (planner.base.empty()) planner.base = methods.default_base(planner.method);
        one_of("--base", planner.base, methods.bases());
        const bool uses_list = methods.uses(planner, "priority");
        require(uses_list || priority_path_.empty(),
                "--priority needs --method priority, --base priority or --base best");
        require(!uses_list || planner.base == "best" || !priority_path_.empty(),
                "the priority rule needs --priority FILE");
    }

    void check_damage(const Methods& methods, const Scenario& scenario) const {
        const auto in_progress =
            std::count(scenario.in_progress.begin(), scenario.in_progress.end(), true);
        try {
            require(strategy_.crews.roster || strategy_.crews.preempt ||
                        in_progress <= strategy_.crews.count,
                    fmt::format("{} repairs are in progress, more than --crews, and --no-preempt "
                                "lets none pause",
                                in_progress));
            methods.check(strategy_, scenario.workload());
            const double gigabytes = methods.memory(strategy_, scenario.damaged()) / 1e9;
            require(
                gigabytes <= ParallelSettings().memory_gb,
                fmt::format("this damage and --budget need about {:.0f} GB of memory", gigabytes));
        } catch (const InputError& error) {
            throw InputError({damage_path_}, error.what());
        }
    }

    Choice choose(const Begin& begin, const Methods& methods, int damaged, Executor& executor,
                  Deadline start) {
        if (seconds_) {
            // The rest is for the forecast.
            const std::chrono::microseconds time(static_cast<std::int64_t>(0.9e6 * *seconds_));
            const auto may_grow = [&](const Strategy& larger) {
                return !budget_ && methods.memory(larger, damaged) < most_timed_bytes;
            };
            if (auto choice = plan_in_time(begin, strategy_, executor, start + time, may_grow))
                return *choice;
            const std::string rule = strategy_.crews.roster ? "nearby" : "index";
            print_warnings({"--seconds ran out before " + strategy_.planner.method +
                            " decided; this is the plan of the " + rule + " rule"});
            strategy_.planner.method = rule;
        }
        return begin(strategy_)->choose(executor);
    }

    std::string network_path_, damage_path_, priority_path_, since_path_, objective_ = "outage";
    std::vector<std::string> damage_columns_;
    NetworkOptions network_options_;
    CrewFlags crews_;
    WorkFlags work_;
    Strategy strategy_;
    Routes last_routes_;  ///< Of components.
    std::optional<int> budget_, threads_;
    std::optional<double> seconds_;
    int seed_ = 1, next_ = 10;
    bool json_ = false, csv_ = false;
};

}  // namespace

std::unique_ptr<Command> make_plan_command() { return std::make_unique<PlanCommand>(); }

}  // namespace gridmend

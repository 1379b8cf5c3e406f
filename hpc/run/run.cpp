#include "run/run.hpp"

#include <fmt/format.h>

#include <set>

#include "common/input_error.hpp"
#include "ranks/placement.hpp"
#include "run/estimate.hpp"
#include "run/master.hpp"
#include "run/worker.hpp"
#include "store/closing_table.hpp"

namespace gridmend {
namespace {

using namespace std::chrono_literals;

// How long a main thread sleeps when it expects no message. Waking takes time from the workers.
constexpr auto master_nap = 2ms;
constexpr auto worker_nap = 20ms;

void pass_down(Transport& transport, const std::string& briefing) {
    for (const int child : children_of(transport.rank(), transport.size())) {
        transport.send(child, Tag::briefing, briefing);
    }
}

Outcome follow(const RunOptions& options, const Methods& methods, Transport& transport) {
    transport.send(0, Tag::host, encode(this_host(options.threads)));
    const std::string bytes = transport.await(Tag::briefing).bytes;
    pass_down(transport, bytes);
    const auto briefing = decode<Briefing>(bytes);
    Worker worker(transport, briefing.teams, methods, [briefing, methods] {
        InputFiles files(briefing.inputs);
        return load_study(files, briefing.study_file, briefing.overrides, methods);
    });
    for (;; worker.rest(worker_nap)) {
        worker.exchange();
        if (const auto outcome = worker.outcome()) return *outcome;
    }
}

Agenda agenda_of(const std::vector<Job>& jobs, const Store& store) {
    Agenda agenda;
    for (Job job : jobs) {
        if (store.done(job.id)) continue;
        if (auto begun = store.checkpoint(job.id)) {
            const int run = std::min(begun->checkpoint.epoch, job.epochs - 1);
            job.cost *= job.share_left(run);
            job.epochs -= run;
            agenda.begun.emplace(job.id, std::move(*begun));
        }
        agenda.jobs.push_back(job);
    }
    return agenda;
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", count, count == 1 ? one : many);
}

/// Rank 0's part of a run.
class Lead {
  public:
    Lead(const RunOptions& options, const Methods& methods, Transport& transport,
         const Console& console)
        : options_(options), methods_(methods), transport_(transport), console_(console) {}

    Outcome run_and_dismiss() {
        Outcome outcome = Outcome::failed;
        try {
            outcome = run();
        } catch (const InputError& error) {
            say(fmt::format("error: {}", error.what()));
            outcome = Outcome::bad_input;
        } catch (const std::bad_alloc&) {
            say("error: out of memory");
        } catch (const std::exception& error) {
            say(fmt::format("error: {}", error.what()));
        }
        if (!briefed_) pass_down(transport_, encode(Briefing{}));
        const std::string orders = encode(Orders{.kind = Orders::Kind::exit, .outcome = outcome});
        for (int rank = 1; rank < transport_.size(); ++rank) {
            transport_.send(rank, Tag::orders, orders);
        }
        return outcome;
    }

  private:
    Outcome run() {
        study_ = load_study(files_, options_.study, options_.overrides, methods_);
        for (const std::string& note : study_.notes) say("note: " + note);
        warn(study_.warnings);
        const std::vector<int> damaged = survey_damage(study_, methods_);
        const std::vector<Job> jobs = jobs_of(study_, methods_, damaged, options_.shard);
        place();
        if (options_.dry_run) {
            console_.out << estimate(study_, methods_, jobs, ranks_.front().threads) << std::flush;
            return Outcome::done;
        }

        const std::filesystem::path file = options_.result_file();
        Store store(study_, file, options_.if_present, options_.shard);
        warn(store.warnings());
        Agenda agenda = agenda_of(jobs, store);
        if (agenda.jobs.empty()) {
            say("Nothing is left to compute.");
        } else if (!compute(jobs, std::move(agenda), store)) {
            return Outcome::stopped;
        }
        store.publish();
        if (options_.shard.count == 1) console_.out << closing_table(file) << std::flush;
        say(fmt::format("Results are in {} ({}).", file.string(), duration_text(watch_.seconds())));
        return Outcome::done;
    }

    void place() {
        std::vector<Host> hosts(transport_.size());
        hosts.front() = this_host(options_.threads);
        for (int heard = 1; heard < transport_.size(); ++heard) {
            const Message message = transport_.await(Tag::host);
            hosts[message.from] = decode<Host>(message.bytes);
        }
        const Placement placement = place_ranks(hosts);
        if (!options_.dry_run) warn(placement.warnings);
        for (int rank = 0; rank < hosts.size(); ++rank) {
            ranks_.push_back(
                {rank, hosts[rank].name, placement.threads[rank], hosts[rank].instruction_set});
        }
    }

    std::vector<Team> brief(const Agenda& agenda) {
        std::vector<int> threads(ranks_.size());
        std::ranges::transform(ranks_, threads.begin(), &RankPlacement::threads);
        const Briefing briefing{options_.study.string(), options_.overrides, files_.record(),
                                form_teams(threads, agenda.jobs, study_.parallel.split)};
        if (transport_.size() > 1) pass_down(transport_, encode(briefing));
        briefed_ = true;
        return briefing.teams;
    }

    /// Whether the agenda was finished. Throws if a worker or the store failed.
    bool compute(const std::vector<Job>& jobs, Agenda agenda, Store& store) {
        const Progress::Amount to_do{agenda.jobs.size(), total_cost(agenda.jobs)};
        const Progress::Amount before{jobs.size() - to_do.recoveries,
                                      total_cost(jobs) - to_do.cost};
        const std::vector<Team> teams = brief(agenda);
        announce(agenda, before.recoveries, teams);

        Reducer reducer(store, study_.output.save_seconds);
        Master master(transport_, teams, std::move(agenda), ranks_, reducer);
        Worker worker(transport_, teams, methods_, [study = study_] { return study; });
        Progress progress(console_.err, console_.columns, before, to_do);
        supervise(master, worker, progress);
        reducer.finish();

        if (!reducer.failure().empty()) throw std::runtime_error(reducer.failure());
        if (!master.failure().empty()) {
            throw std::runtime_error(master.failure() + ". The other work is saved for --resume");
        }
        if (master.done().recoveries == to_do.recoveries) return true;
        say(fmt::format("Stopped by {} with {} of {} recoveries done. Go on with --resume.",
                        master.stop_reason(), before.recoveries + master.done().recoveries,
                        jobs.size()));
        return false;
    }

    void supervise(Master& master, Worker& worker, Progress& progress) const {
        const Stopwatch computing;
        for (;; worker.rest(transport_.size() > 1 ? master_nap : worker_nap)) {
            if (watch_.seconds() > options_.time_limit) master.stop("the time limit");
            worker.exchange();
            master.exchange();
            if (master.finished()) break;
            worker.exchange();  // The answer to this rank's own report.
            progress.update(master.done(), computing.seconds());
        }
        progress.clear();
    }

    void announce(const Agenda& agenda, std::size_t done, const std::vector<Team>& teams) const {
        if (done > 0 || !agenda.begun.empty()) {
            say(fmt::format("Resuming with {} done and {} begun.",
                            counted(done, "recovery", "recoveries"), agenda.begun.size()));
        }
        std::set<std::string> hosts;
        std::size_t threads = 0;
        for (const RankPlacement& rank : ranks_) {
            hosts.insert(rank.host);
            threads += rank.threads;
        }
        const bool shared = teams.front().ranks.size() > 1;
        say(fmt::format(
            "Running {} on {} ({}, {}{}).", counted(agenda.jobs.size(), "recovery", "recoveries"),
            counted(threads, "thread", "threads"), counted(ranks_.size(), "rank", "ranks"),
            counted(hosts.size(), "host", "hosts"),
            shared ? ", " + counted(teams.size(), "team", "teams") : ""));
    }

    void say(const std::string& line) const { console_.err << line + "\n" << std::flush; }

    void warn(const std::vector<std::string>& warnings) const {
        for (const std::string& warning : warnings) say("warning: " + warning);
    }

    const RunOptions& options_;
    const Methods& methods_;
    Transport& transport_;
    const Console& console_;
    Stopwatch watch_;
    InputFiles files_;
    Study study_;
    std::vector<RankPlacement> ranks_;
    bool briefed_ = false;
};

}  // namespace

Outcome run_study(const RunOptions& options, const Methods& methods, Transport& transport,
                  const Console& console) {
    if (transport.rank() == 0) return Lead(options, methods, transport, console).run_and_dismiss();
    try {
        return follow(options, methods, transport);
    } catch (const std::exception& error) {
        // Said here, since the transport ends the process on the way out.
        console.err << fmt::format("error: rank {}: {}\n", transport.rank(), error.what())
                    << std::flush;
        throw;
    }
}

}  // namespace gridmend

#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "crews/roster.hpp"
#include "service/damage_graph.hpp"

namespace gridmend {

/// For each crew, the jobs that it is to do, in order.
using Routes = std::vector<std::vector<int>>;

/// Rostered crews and their jobs at one moment, which is day 0 for all that is here.
///
/// A *site* is a job, or else `start_of` a crew.
struct Field {
    struct Crew {
        int place = 0;  ///< Where it is, or the end of the trip that it is on.
        int region = 0;
        Trades trades = any_trade;
        Hours hours;
        double clock = 0;     ///< When it is free at `place`.
        double slowness = 1;  ///< Days on duty for a day of work.
        int job = -1;         ///< That it is at or on its way to, if any.
        bool at_work = false;
    };

    struct Job {
        int place = 0;
        int region = 0;
        Trades trades = any_trade;
        double ready_day = 0;
        std::vector<char> barred;  ///< Per crew, or empty.
    };

    std::vector<Crew> crews;
    std::vector<Job> jobs;
    std::shared_ptr<const Trips> trips;
    bool preempt = false;
    int present = 0;  ///< Crews that have arrived; all of them if none has.

    std::vector<Crew> scouts;  ///< Their routes follow those of the crews.
    double scout_speed = 1;

    bool may_do(int crew, int job) const {
        return (crews[crew].trades & jobs[job].trades) != 0 &&
               crews[crew].region == jobs[job].region &&
               (jobs[job].barred.empty() || jobs[job].barred[crew] == 0);
    }

    /// Whether its route must begin with its `job`.
    bool is_bound(int crew) const { return !preempt && crews[crew].at_work; }

    int start_of(int crew) const { return static_cast<int>(jobs.size()) + crew; }

    double trip(int site, int job) const {
        if (table) return (*table)[site * jobs.size() + job];
        const int from = site < jobs.size() ? jobs[site].place : crews[site - jobs.size()].place;
        return trips->days(from, jobs[job].place);
    }

    /// The clock at which a crew that leaves `site` at `clock` can begin the job.
    double clock_to_begin(int crew, int site, double clock, int job) const {
        const double arrival = clock + trip(site, job), ready_day = jobs[job].ready_day;
        return ready_day > 0 ? std::max(arrival, crews[crew].hours.clock_at(ready_day)) : arrival;
    }

    /// A copy that looks its trips up in a table, if they are few enough to stay in the cache.
    Field with_table() const;

    std::shared_ptr<const std::vector<double>> table;  ///< By site, then by job.
};

/// When a job is done, and by whom. Days.
struct Visit {
    int crew = 0;
    double leave = 0;  ///< For it, from the last site.
    double trip = 0;   ///< Days on duty.
    double begin = 0;
    double end = 0;
};

/// Per job, if crews keep to `routes` and each job takes its `work`.
std::vector<Visit> timetable(const Field& field, const Routes& routes,
                             std::span<const double> work);

/// The days on which the jobs are done, likewise.
std::vector<double> days_done(const Field& field, const Routes& routes,
                              std::span<const double> work);

/// The jobs in the order in which crews leave for them.
Order order_of(const Field& field, const Routes& routes, std::span<const double> work);

}  // namespace gridmend

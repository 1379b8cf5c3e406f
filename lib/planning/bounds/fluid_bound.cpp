// Take the chance that a set of jobs is all done, as a curve over time. Whatever the policy:
//
// - A job that is not done ends at no more than its rate, since it has at most one crew.
// - The work that a job has had is expected to be its mean times its chance of being done, and the
//   crews give no more than their number in a day.
// - A set that is the union of A and B is completed only by the last job of B when A is done, or by
//   the last of A when B is done. That limits its slope, and is what makes stragglers count.
//
// These are linear in the curves. The sets are each job, each job with its parent, and each job
// with all that it depends on.

#include "planning/bounds/fluid_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planning/bounds/chance_curves.hpp"
#include "recovery/metrics.hpp"
#include "service/dominators.hpp"

namespace gridmend {

namespace {

struct JobSet {
    ChanceCurves::Curve done;
    std::vector<double> rates;  ///< Of its jobs.

    double top_rate() const { return std::ranges::max(rates); }
};

class Relaxation {
  public:
    /// `tree` is of the jobs that some demand depends on.
    Relaxation(const Forest& tree, std::span<const double> mean_days, int crews,
               ChanceCurves curves)
        : tree_(tree), curves_(std::move(curves)), alone_(tree.parent.size()), path_(alone_) {
        ChanceCurves::Sum work;
        for (const int job : tree.top_down) {
            const double rate = 1 / mean_days[job];
            const auto done = (alone_[job] = set_of({rate})).done;
            curves_.require_slope(done, {{done, -rate}}, rate);
            curves_.require_rising(done);
            work.push_back({done, mean_days[job]});
            add_path(job);
        }
        curves_.require(work, crews);
    }

    double outage(int steps) {
        ChanceCurves::Sum served;
        for (const int job : tree_.top_down) served.push_back({path_[job].done, tree_.demand[job]});
        return curves_.bound_on_rest(std::reduce(tree_.demand.begin(), tree_.demand.end()), served,
                                     steps);
    }

    /// Whenever the threshold is met, `needed` of the tree's demand has power.
    double days_until(double needed, int steps) {
        const auto certain = [](double /*day*/) { return 1.0; };
        const auto met = curves_.add(certain);
        curves_.require_rising(met);
        ChanceCurves::Sum shortfall = {{met, needed}};
        for (const int job : tree_.top_down) {
            if (tree_.demand[job] <= 0) continue;
            const auto both = curves_.add(certain);
            curves_.require({{both, 1}, {met, -1}});
            curves_.require({{both, 1}, {path_[job].done, -1}});
            shortfall.push_back({both, -tree_.demand[job]});
        }
        curves_.require(shortfall);
        return curves_.bound_on_rest(1, {{met, 1}}, steps);
    }

  private:
    /// It is done no sooner than if all its jobs began at once.
    JobSet set_of(std::vector<double> rates) {
        const auto done = curves_.add([&](double day) {
            double chance = 1;
            for (const double rate : rates) chance *= -std::expm1(-rate * day);
            return chance;
        });
        return {done, std::move(rates)};
    }

    void limit_by_parts(const JobSet& whole, const JobSet& a, const JobSet& b) {
        curves_.require_slope(whole.done, {{a.done, b.top_rate()},
                                           {b.done, a.top_rate()},
                                           {whole.done, -a.top_rate() - b.top_rate()}});
    }

    JobSet joined(const JobSet& a, const JobSet& b) {
        std::vector<double> rates = a.rates;
        rates.insert(rates.end(), b.rates.begin(), b.rates.end());
        JobSet whole = set_of(std::move(rates));
        for (const JobSet* part : {&a, &b}) curves_.require({{whole.done, 1}, {part->done, -1}});
        limit_by_parts(whole, a, b);
        return whole;
    }

    void add_path(int job) {
        const int parent = tree_.parent[job];
        path_[job] = parent < 0 ? alone_[job] : joined(path_[parent], alone_[job]);
        if (parent < 0 || tree_.parent[parent] < 0) return;
        const JobSet pair = joined(alone_[parent], alone_[job]);
        curves_.require({{path_[job].done, 1}, {pair.done, -1}});
        limit_by_parts(path_[job], path_[tree_.parent[parent]], pair);
    }

    const Forest& tree_;
    ChanceCurves curves_;
    std::vector<JobSet> alone_;
    std::vector<JobSet> path_;
};

/// The jobs that demand cannot do without. Only those are in `top_down`.
Forest needed_jobs(const DamageGraph& graph) {
    const Forest all = dominators(graph);
    const std::vector<double> behind = all.downstream_demand();
    Forest tree{std::vector<int>(graph.jobs(), -1), std::vector<double>(graph.jobs()), {}};
    std::vector<int> nearest_job(graph.vertices(), -1);
    for (const int vertex : all.top_down) {
        if (vertex == graph.supply() || behind[vertex] <= 0) continue;
        const int above = nearest_job[all.parent[vertex]];
        const int job = nearest_job[vertex] = graph.is_job(vertex) ? vertex : above;
        if (job >= 0) tree.demand[job] += all.demand[vertex];
        if (job != vertex) continue;
        tree.parent[job] = above;
        tree.top_down.push_back(job);
    }
    return tree;
}

}  // namespace

double fluid_bound(const DamageGraph& graph, std::span<const double> mean_days, int crews,
                   const Objective& objective, int steps) {
    const Forest tree = needed_jobs(graph);
    const double needed = std::reduce(tree.demand.begin(), tree.demand.end()) -
                          dark_allowed(graph.total_demand(), objective.share);
    const bool is_outage = objective.kind == Objective::Kind::outage;
    if (tree.top_down.empty() || (!is_outage && needed <= 0)) return 0;
    double work = 0, longest = 0;
    for (const int job : tree.top_down) {
        work += mean_days[job];
        longest = std::max(longest, mean_days[job]);
    }
    const double busy_days = work / std::min<double>(crews, std::ssize(tree.top_down));
    Relaxation relaxation(tree, mean_days, crews,
                          ChanceCurves(busy_days / 2, busy_days + 6 * longest));
    return is_outage ? relaxation.outage(steps) : relaxation.days_until(needed, steps);
}

}  // namespace gridmend

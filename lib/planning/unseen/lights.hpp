#pragma once

#include <span>
#include <vector>

#include "recovery/situation.hpp"
#include "service/needs.hpp"

namespace gridmend {

/// Who has power in one drawn world, and what that tells those who watch. It draws only the
/// conclusions that are quick, so a rehearsal never knows more than a planner would. It belongs to
/// one thread.
class Lights {
  public:
    /// `now` has a doubt. It and `dominators`, which are its graph's, must outlive this.
    Lights(const Situation& now, const Forest& dominators);

    /// Day 0 of a world in which the jobs with `work` are broken.
    void start(std::span<const double> work);

    /// The job is seen to be sound, or is repaired.
    void mend(int job, double day);

    /// Whether a job that power reaches is known to be all that keeps a watched place dark.
    bool proves_damage(int job);

    bool is_anyone_dark() const { return dark_ > 0; }

    /// Demand times days, of those who have got power.
    double outage() const { return outage_; }

    // News, which the reader clears.
    std::vector<int> cleared;  ///< Jobs that no longer matter.
    std::vector<int> reached;  ///< Jobs that power is known to reach.

  private:
    void light_from(int vertex, double day);
    void light_by_needs(double day);
    void turn_on(int vertex, double day);
    void know_lit(int vertex);
    void conclude();
    bool passes_power(int vertex) const { return is_sound_[vertex] != 0 && is_needy_[vertex] == 0; }

    const DamageGraph& graph_;
    const std::vector<char>& watched_;
    const Forest& dominators_;
    Reach reach_;
    bool has_circle_;
    int loads_ = 0;
    std::vector<char> is_needy_;

    // The truth, per vertex.
    std::vector<char> broken_, lit_;
    int dark_ = 0;  ///< Vertices with demand.
    double outage_ = 0;

    // What is known, per vertex.
    std::vector<char> is_sound_, is_known_lit_;

    std::vector<int> open_, to_conclude_;
};

}  // namespace gridmend

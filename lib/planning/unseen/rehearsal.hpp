#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "planning/unseen/lights.hpp"
#include "planning/unseen/ranking.hpp"

namespace gridmend {

/// What crews and scouts do in a rehearsal.
struct Script {
    /// Each first makes the visits of its route, but for those that are no longer needed. Scouts
    /// come after the crews, and may be left out.
    Routes routes;

    /// How they pick after that. Without one they stop, and a crew repairs all that it finds.
    const Ranking* ranking = nullptr;
};

/// A rollout on hidden damage. The world is drawn from the posterior, and crews act only on what
/// they have found and on which lights are on, so they pay for their search. It belongs to one
/// thread.
class Rehearsal {
  public:
    /// `now` has a doubt, and must outlive it.
    explicit Rehearsal(const Situation& now);
    Rehearsal(const Rehearsal&) = delete;
    Rehearsal& operator=(const Rehearsal&) = delete;

    void draw(const StreamKey& key, std::uint64_t future) { world_.draw(doubt_, {key, future}); }

    /// Plays the world that was drawn last, until nothing more can be brought back.
    void play(const Script& script);

    /// Of the last play: each job's day of repair, which is 0 if it is sound.
    const std::vector<double>& done() const { return done_; }

    /// Of the last play: days to the threshold or, for the other objectives, the outage per unit of
    /// demand.
    double cost() const;

  private:
    /// A crew or a scout.
    struct Worker {
        const Field::Crew* crew;
        double clock = 0;
        int at = -1;  ///< A job, or -1 for where it starts.
        bool is_busy = false;
        bool repairs = false;
        std::size_t next = 0;  ///< On its route.
    };

    /// The day on which a worker is free.
    using Event = std::pair<double, int>;

    void start();
    bool is_scout(int worker) const { return worker >= field_.crews.size(); }
    int site_of(int worker) const;
    int next_on_route(int worker);
    int pick(int worker);
    void send(int worker, int job);
    void finish(int worker, double day);
    void wake_at(double day, int worker);
    void set(int job, Standing standing);
    void hear_news();
    bool is_over() const;

    const Situation& now_;
    const Field& field_;
    const Doubt& doubt_;
    Forest dominators_;
    Lights lights_;
    Doubt::World world_;

    const Script* script_ = nullptr;
    std::optional<Picker> picker_;
    std::vector<Standing> standings_;
    std::vector<char> is_taken_;  ///< Per job: someone is at it, or on the way.
    std::vector<Worker> workers_;
    std::vector<Event> events_;  ///< A heap.
    std::vector<int> idle_;
    std::vector<double> done_;
    int broken_ = 0;
};

}  // namespace gridmend

#pragma once

#include <array>
#include <span>

namespace gridmend {

/// Jobs `begin` to `end` - 1 of a crew's route as it stands.
struct Leg {
    int crew = 0;
    int begin = 0;
    int end = 0;
    bool reversed = false;
};

/// A crew's new route: its first `kept` jobs, and then some legs.
struct Rewrite {
    int crew = 0;
    int kept = 0;
    int count = 0;
    std::array<Leg, 4> legs;

    void add(const Leg& leg) {
        if (leg.begin < leg.end) legs[count++] = leg;
    }

    std::span<const Leg> added() const { return {legs.data(), static_cast<std::size_t>(count)}; }
};

/// A change to one route or two. It moves no job out of them.
struct Move {
    int count = 0;
    std::array<Rewrite, 2> rewrites;

    Rewrite& rewrite(int crew, int kept) {
        Rewrite& next = rewrites[count++];
        next.crew = crew;
        next.kept = kept;
        next.count = 0;
        return next;
    }

    std::span<const Rewrite> all() const {
        return {rewrites.data(), static_cast<std::size_t>(count)};
    }
};

}  // namespace gridmend

#include "crews/trips.hpp"

#include <algorithm>

namespace gridmend {

namespace {

class InstantTrips final : public Trips {
  public:
    double days(int /*from*/, int /*to*/) const override { return 0; }
    int region(int /*place*/) const override { return 0; }

    std::vector<std::vector<int>> nearest(std::span<const int> places,
                                          int /*count*/) const override {
        return std::vector<std::vector<int>>(places.size());
    }
};

}  // namespace

std::vector<std::vector<int>> Trips::nearest(std::span<const int> places, int count) const {
    std::vector<std::vector<int>> lists(places.size());
    std::vector<std::pair<double, int>> others;
    for (int from = 0; from < places.size(); ++from) {
        others.clear();
        for (int to = 0; to < places.size(); ++to) {
            if (to != from && region(places[to]) == region(places[from]))
                others.emplace_back(days(places[from], places[to]), to);
        }
        const auto end = others.begin() + std::min<std::ptrdiff_t>(count, std::ssize(others));
        std::ranges::partial_sort(others, end);
        for (auto other = others.begin(); other != end; ++other)
            lists[from].push_back(other->second);
    }
    return lists;
}

std::shared_ptr<const Trips> instant_trips() { return std::make_shared<InstantTrips>(); }

}  // namespace gridmend

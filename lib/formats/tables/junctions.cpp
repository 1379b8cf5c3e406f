#include "formats/tables/junctions.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gridmend {

namespace {

constexpr double rounding_m = 0.17;
constexpr double finest_m = 1e-3;

std::vector<Position> site_positions(const Junctions::Input& input) {
    std::vector<Position> positions = input.points;
    for (const Junctions::Line& line : input.lines) {
        positions.insert(positions.end(), {line.stroke.front(), line.stroke.back()});
    }
    return positions;
}

bool is_worse(const Junctions::Gap& a, const Junctions::Gap& b) {
    return std::pair(!a.cuts_off, a.hit.distance) < std::pair(!b.cuts_off, b.hit.distance);
}

}  // namespace

Junctions::Junctions(Input input)
    : input_(std::move(input)),
      points_(static_cast<int>(input_.points.size())),
      touch_m_(std::clamp(input_.tolerance_m, finest_m, rounding_m)),
      positions_(site_positions(input_)),
      met_(positions_.size()),
      nodes_(positions_.size()),
      places_(positions_.size()),
      parts_(positions_.size()),
      distinct_(join_coincident()),
      drawing_(draw()) {
    input_.tolerance_m = std::max(input_.tolerance_m, finest_m);
    for (int line = 0; line < std::ssize(input_.lines); ++line) {
        stops_.push_back({{0, start_of(line)}, {drawing_.length(line), end_of(line)}});
        if (input_.lines[line].closed) parts_.join(start_of(line), end_of(line));
        if (input_.lines[line].continues) parts_.join(end_of(line - 1), start_of(line));
    }
    for (const auto& [a, b] : input_.connected) parts_.join(a, b);
    for (const int source : input_.sources) parts_.join(source, input_.sources.front());

    std::vector<Gap> gaps;
    for (const int site : distinct_) {
        for (const Gap& gap : gaps_near(site, input_.tolerance_m)) {
            if (!is_on(site, gap.hit, touch_m_)) gaps.push_back(gap);
        }
    }
    std::ranges::stable_sort(gaps, {}, [&](const Gap& gap) {
        return std::tuple(!touches(gap.hit), gap.hit.point < 0, gap.hit.distance);
    });
    for (const Gap& gap : gaps) consider(gap);
}

/// Returns the first site at each position.
std::vector<int> Junctions::join_coincident() {
    std::map<std::pair<double, double>, int> first_at;
    std::vector<int> firsts;
    for (int site = 0; site < std::ssize(positions_); ++site) {
        const auto [first, is_new] =
            first_at.emplace(std::pair(positions_[site].lon, positions_[site].lat), site);
        if (is_new) {
            firsts.push_back(site);
            continue;
        }
        for (DisjointSets* sets : {&nodes_, &places_, &parts_}) sets->join(site, first->second);
        met_[site] = met_[first->second] = true;
    }
    return firsts;
}

Drawing Junctions::draw() const {
    std::vector<Position> points(distinct_.size());
    std::ranges::transform(distinct_, points.begin(), [&](int site) { return positions_[site]; });
    std::vector<Stroke> strokes(input_.lines.size());
    std::ranges::transform(input_.lines, strokes.begin(), &Line::stroke);
    return {std::move(points), std::move(strokes), input_.unit_m, input_.file};
}

std::vector<Junctions::Gap> Junctions::gaps_near(int site, double radius_m) {
    std::vector<Gap> gaps;
    for (Drawing::Hit hit : drawing_.near(positions_[site], radius_m, touch_m_)) {
        if (hit.point >= 0) hit.point = distinct_[hit.point];
        gaps.push_back({site, hit});
    }
    return gaps;
}

bool Junctions::touches(const Drawing::Hit& hit) const {
    return hit.distance <= touch_m_ && (hit.point >= 0 || hit.at_vertex);
}

/// A line is not cut just beside an earlier stop.
std::optional<int> Junctions::site_at(const Drawing::Hit& hit) const {
    if (hit.point >= 0) return hit.point;
    double reach = touches(hit) ? touch_m_ : input_.tolerance_m;
    std::optional<int> nearest;
    const auto& stops = stops_[hit.stroke];
    for (auto stop = stops.lower_bound(hit.along - reach);
         stop != stops.end() && stop->first <= hit.along + reach; ++stop) {
        reach = std::abs(stop->first - hit.along);
        nearest = stop->second;
    }
    return nearest;
}

/// An open line is open at its end.
int Junctions::part_at(const Drawing::Hit& hit) {
    const std::optional<int> site = site_at(hit);
    return parts_.find(site ? *site : start_of(hit.stroke));
}

/// Whether the site is joined to the hit already, or to its line within `reach_m` along it.
bool Junctions::is_on(int site, const Drawing::Hit& hit, double reach_m) {
    if (hit.point >= 0) return places_.find(site) == places_.find(hit.point);
    const auto& stops = stops_[hit.stroke];
    return std::any_of(
        stops.lower_bound(hit.along - reach_m), stops.upper_bound(hit.along + reach_m),
        [&](const auto& stop) { return places_.find(stop.second) == places_.find(site); });
}

bool Junctions::would_bridge(const Gap& gap) {
    const std::optional<int> other = site_at(gap.hit);
    const int other_part = part_at(gap.hit);
    const auto spans = [](DisjointSets& sets, int a, int b, int start, int end) {
        const std::pair<int, int> ends = std::minmax({sets.find(start), sets.find(end)});
        return ends.first != ends.second && ends == std::minmax({sets.find(a), sets.find(b)});
    };
    const double short_m = 3 * input_.tolerance_m;
    return std::ranges::any_of(gaps_near(gap.site, short_m), [&](const Gap& near) {
        const int line = near.hit.stroke;
        return line >= 0 && drawing_.length(line) <= short_m &&
               (spans(parts_, gap.site, other_part, start_of(line), end_of(line)) ||
                (other && spans(places_, gap.site, *other, start_of(line), end_of(line))));
    });
}

void Junctions::consider(const Gap& gap) {
    const auto& [site, hit, cuts_off] = gap;
    const bool touching = touches(hit);
    if (is_on(site, hit, touching ? touch_m_ : 10 * input_.tolerance_m)) return;
    if (!touching && !is_loose(site) && parts_.find(site) == part_at(hit)) return;
    if (would_bridge(gap)) return;
    if (!touching) closed_gaps_.push_back(gap);
    const std::optional<int> other = site_at(hit);
    parts_.join(site, part_at(hit));
    met_[site] = true;
    if (!other) {
        stops_[hit.stroke].emplace(hit.along, site);
        return;
    }
    met_[*other] = true;
    places_.join(site, *other);
    if (!touching && node_of(site) < points_ && node_of(*other) < points_) {
        contacts_.emplace_back(std::minmax({node_of(site), node_of(*other)}));
    } else {
        nodes_.join(site, *other);
    }
}

/// The nearest thing that `site` is not on: in another part or, for a loose end, in any.
std::optional<Junctions::Gap> Junctions::nearest_miss(int site, double radius_m) {
    const int own_line = site >= points_ ? (site - points_) / 2 : -1;
    const int far_end = own_line < 0 ? site : start_of(own_line) + end_of(own_line) - site;
    std::optional<Gap> nearest;
    for (Gap gap : gaps_near(site, radius_m)) {
        gap.cuts_off = part_at(gap.hit) != parts_.find(site);
        if ((!gap.cuts_off && !is_loose(site)) || is_on(site, gap.hit, 3 * radius_m) ||
            is_on(far_end, gap.hit, 3 * radius_m)) {
            continue;
        }
        if (!nearest || is_worse(gap, *nearest)) nearest = gap;
    }
    return nearest;
}

std::vector<Junctions::Gap> Junctions::near_misses(double radius_m) {
    const int powered = input_.sources.empty() ? -1 : parts_.find(input_.sources.front());
    std::map<std::pair<int, int>, Gap> worst;  // By the two parts, or the two sites.
    for (const int site : distinct_) {
        if (parts_.find(site) == powered && !is_loose(site)) continue;
        const std::optional<Gap> gap = nearest_miss(site, radius_m);
        if (!gap) continue;
        const std::pair<int, int> key =
            gap->cuts_off ? std::minmax({parts_.find(site), part_at(gap->hit)})
                          : std::minmax({-1 - site, -1 - site_at(gap->hit).value_or(site)});
        const auto [kept, is_new] = worst.emplace(key, *gap);
        if (is_worse(*gap, kept->second)) kept->second = *gap;
    }
    std::vector<Gap> misses;
    misses.reserve(worst.size());
    for (const auto& [key, gap] : worst) misses.push_back(gap);
    std::ranges::stable_sort(misses, is_worse);
    return misses;
}

}  // namespace gridmend

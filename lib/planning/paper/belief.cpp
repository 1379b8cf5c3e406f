#include "planning/paper/belief.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/real_tally.hpp"
#include "planning/paper/pair_counts.hpp"

namespace gridmend {

namespace {

using Vector = Eigen::VectorXd;
using Words = Eigen::Matrix<std::int64_t, Eigen::Dynamic, 1>;
using Product = std::function<Vector(const Vector&)>;

bool counts_pairs(Belief belief, int options) { return belief == Belief::pooled && options <= 512; }

/// The matrix H: a row for each assignment, with a 1 in the column of each pick.
struct Design {
    const Assignments& assignments;
    bool per_crew;
    int crews = assignments.crews();
    int columns = assignments.options() * (per_crew ? crews : 1);
    std::size_t blocks_per_chunk = (255 + assignments.block_size()) / assignments.block_size();

    std::size_t chunks() const {
        return (assignments.blocks() + blocks_per_chunk - 1) / blocks_per_chunk;
    }

    template <class Visit>
    void for_each_block(std::size_t chunk, Visit visit) const {
        std::vector<int> scratch;
        const std::size_t end = std::min(assignments.blocks(), (chunk + 1) * blocks_per_chunk);
        for (std::size_t block = chunk * blocks_per_chunk; block < end; ++block) {
            visit(block, assignments.picks(block, scratch));
        }
    }

    template <class Visit>
    void for_each_column(const int* row, Visit visit) const {
        const int count = crews;
        if (per_crew) {
            for (int crew = 0; crew < count; ++crew) visit(row[crew] * count + crew);
        } else {
            for (int crew = 0; crew < count; ++crew) visit(row[crew]);
        }
    }

    /// A power of two that turns values up to `bound` into integers whose sum over the assignments
    /// cannot overflow.
    double scale_for(double bound) const {
        return std::exp2(61 - std::ilogb(bound * static_cast<double>(assignments.count())));
    }

    /// H'H v, by a pass over the assignments.
    Vector product(const Vector& v, Executor& executor) const {
        const double scale = scale_for(v.cwiseAbs().maxCoeff() * crews);
        const Words whole = (v * scale).cast<std::int64_t>();
        const auto add = [&](std::size_t chunk, std::span<std::int64_t> tally) {
            for_each_block(chunk, [&](std::size_t /*block*/, std::span<const int> picks) {
                for (std::size_t row = 0; row < picks.size(); row += crews) {
                    std::int64_t sum = 0;
                    for_each_column(&picks[row], [&](int column) { sum += whole[column]; });
                    for_each_column(&picks[row], [&](int column) { tally[column] += sum; });
                }
            });
        };
        const Tally tally = executor.sum({chunks(), static_cast<std::size_t>(columns), add, true});
        return Words::Map(tally.data(), columns).cast<double>() / scale;
    }
};

/// What one pass over the observations adds up, and where each part stands in its tally.
struct Sums {
    enum Real { cost, squared_cost, reference, reals };

    const Design& design;
    double scale;
    PairCounts pair_counts;                          ///< Of no options where pairs are not counted.
    std::size_t weighted = words_per_real * reals;   ///< H'y
    std::size_t picked = weighted + design.columns;  ///< H'1
    std::size_t pairs = picked + design.columns;
    std::size_t width = pairs + pair_counts.size();

    void add(std::size_t chunk, const Observations& y, std::span<std::int64_t> tally) const {
        std::vector<double> costs;
        std::vector<int> all_picks;
        double sums[reals] = {};
        design.for_each_block(chunk, [&](std::size_t block, std::span<const int> picks) {
            costs.resize(picks.size() / design.crews);
            sums[reference] += y.of(block, picks, costs) * static_cast<double>(costs.size());
            for (std::size_t i = 0; i < costs.size(); ++i) {
                const auto whole = static_cast<std::int64_t>(costs[i] * scale);
                const double rounded = static_cast<double>(whole) / scale;
                sums[cost] += rounded;
                sums[squared_cost] += rounded * rounded;
                design.for_each_column(
                    &picks[i * design.crews],
                    [&, by_cost = &tally[weighted], by_count = &tally[picked]](int column) {
                        by_cost[column] += whole;
                        ++by_count[column];
                    });
            }
            if (pair_counts.options > 0)
                all_picks.insert(all_picks.end(), picks.begin(), picks.end());
        });
        if (pair_counts.options > 0) pair_counts.add(all_picks, design.crews, tally.subspan(pairs));
        for (int real = 0; real < reals; ++real) add_real(tally, real, sums[real]);
    }

    Vector column_sums(const Tally& tally, std::size_t part) const {
        return Words::Map(&tally[part], design.columns).cast<double>();
    }

    Eigen::MatrixXd gram(const Tally& tally) const {
        Eigen::MatrixXd matrix(pair_counts.options, pair_counts.options);
        for (int i = 0; i < pair_counts.options; ++i) {
            const std::int64_t* row = &tally[pairs + pair_counts.index(i, 0)];
            for (int j = i; j < pair_counts.options; ++j) {
                matrix(i, j) = matrix(j, i) = static_cast<double>(row[j]);
            }
        }
        return matrix;
    }
};

/// Solves A x = b until the residual is no longer than `tolerance`.
Vector conjugate_gradients(const Product& times, const Vector& b, double tolerance) {
    Vector x = Vector::Zero(b.size()), residual = b, direction = b;
    double size = residual.squaredNorm();
    const Eigen::Index most_steps = std::min<Eigen::Index>(20 * b.size(), 2000);
    for (Eigen::Index step = 0; step < most_steps && size > tolerance * tolerance; ++step) {
        const Vector image = times(direction);
        const double curvature = direction.dot(image);
        if (curvature <= 1e-12 * direction.squaredNorm()) break;  // Only rounding is left.
        x += size / curvature * direction;
        residual -= size / curvature * image;
        const double previous = std::exchange(size, residual.squaredNorm());
        direction = residual + size / previous * direction;
    }
    return x;
}

}  // namespace

Fit fit_belief(Assignments& assignments, Belief belief, const Observations& observations,
               Executor& executor) {
    const Design design{assignments, belief == Belief::per_crew};
    const bool dense = counts_pairs(belief, assignments.options());
    if (!dense) assignments.keep_blocks();
    const Sums sums{design, design.scale_for(observations.bound), {dense ? design.columns : 0}};
    const Tally tally =
        executor.sum({design.chunks(), sums.width, [&](std::size_t chunk, auto words) {
                          sums.add(chunk, observations, words);
                      }});

    Fit fit;
    fit.count = static_cast<double>(assignments.count());
    const double mean = real_at(tally, Sums::cost) / fit.count;
    const Vector weighted = sums.column_sums(tally, sums.weighted) / sums.scale;
    const Vector centred = weighted - mean * sums.column_sums(tally, sums.picked);
    const Eigen::MatrixXd gram = sums.gram(tally);
    const Vector effects = conjugate_gradients(
        [&](const Vector& v) { return dense ? Vector(gram * v) : design.product(v, executor); },
        centred, 1e-9 * centred.norm() + 1e-13 * weighted.norm());

    fit.effects.assign(effects.begin(), effects.end());
    fit.level = mean + real_at(tally, Sums::reference) / fit.count;
    // Each crew's columns add up to the same column of ones.
    fit.rank =
        std::min<double>(fit.count, design.columns - (design.per_crew ? design.crews - 1 : 0));
    fit.variation = std::max(0.0, real_at(tally, Sums::squared_cost) - fit.count * mean * mean);
    fit.residual = std::max(0.0, fit.variation - effects.dot(centred));
    return fit;
}

Greedy assign_greedily(const Fit& fit, std::vector<int> options, int crews) {
    const std::size_t per_option = fit.effects.size() / options.size();
    std::vector<double> lowest;
    for (std::size_t first = 0; first < fit.effects.size(); first += per_option) {
        lowest.push_back(std::ranges::min(std::span(fit.effects).subspan(first, per_option)));
    }
    std::ranges::stable_sort(options, {}, [&](int option) { return lowest[option]; });
    options.resize(crews);
    Greedy greedy{std::move(options), fit.level};
    for (const int option : greedy.picks) greedy.cost += lowest[option];
    return greedy;
}

double belief_bytes(Belief belief, int options, int crews, double assignments) {
    if (counts_pairs(belief, options)) return 24.0 * options * options;
    const double columns = belief == Belief::per_crew ? 1.0 * options * crews : options;
    return 100 * columns + 5 * assignments * crews;
}

}  // namespace gridmend

#include "planning/bounds/linear_program.hpp"

#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>

namespace gridmend {

namespace {

using Values = Eigen::ArrayXd;
using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;

Values product(const Sparse& matrix, const Values& values) { return matrix * values.matrix(); }

/// Steps of these sizes converge (Pock and Chambolle, 2011).
Values step_sizes(const Sparse& matrix) {
    return product(matrix.cwiseAbs(), Values::Ones(matrix.cols())).max(1e-9).inverse();
}

struct SaddlePoint {
    Values variables;
    Values prices;
};

}  // namespace

int LinearProgram::add_variable(double limit) {
    limits_.push_back(limit);
    costs_.push_back(0);
    return variables() - 1;
}

void LinearProgram::require(std::span<const Term> terms, double most) {
    double largest = 0;
    for (const Term& term : terms) largest = std::max(largest, std::abs(term.factor));
    for (const auto& [variable, factor] : terms) terms_.push_back({variable, factor / largest});
    row_ends_.push_back(terms_.size());
    most_.push_back(most / largest);
}

double LinearProgram::bound(int steps) const {
    std::vector<Eigen::Triplet<double>> entries;
    for (int row = 0; const auto& [variable, factor] : terms_) {
        if (entries.size() == row_ends_[row]) ++row;
        entries.emplace_back(row, variable, factor);
    }
    Sparse rows(std::ssize(most_), variables());
    rows.setFromTriplets(entries.begin(), entries.end());
    const Sparse columns = rows.transpose();
    const Values limits = Values::Map(limits_.data(), variables());
    const Values costs = Values::Map(costs_.data(), variables());
    const Values most = Values::Map(most_.data(), rows.rows());
    const Values variable_steps = step_sizes(columns), price_steps = step_sizes(rows);

    double weight = 4 * costs.abs().mean();  // Of a change of prices against one of variables.
    const auto advance = [&](const SaddlePoint& from) {
        SaddlePoint to{
            (from.variables - variable_steps / weight * (costs + product(columns, from.prices)))
                .max(0)
                .min(limits)};
        const Values excess = product(rows, 2 * to.variables - from.variables) - most;
        to.prices = (from.prices + price_steps * weight * excess).max(0);
        return to;
    };
    const auto value_at = [&](const Values& prices) {
        return ((costs + product(columns, prices)).min(0) * limits).sum() - (prices * most).sum();
    };

    SaddlePoint anchor{Values::Zero(variables()), Values::Zero(rows.rows())};
    double best = value_at(anchor.prices);
    for (int done = 0; done < steps && weight > 0;) {
        const int run = std::min(std::max(50, done / 2), steps - done);
        SaddlePoint point = anchor, next;
        for (double k = 1; k <= run; ++k) {
            next = advance(point);
            point.variables =
                (k * (2 * next.variables - point.variables) + anchor.variables) / (k + 1);
            point.prices = (k * (2 * next.prices - point.prices) + anchor.prices) / (k + 1);
        }
        const double moved = ((next.variables - anchor.variables).square() / variable_steps).sum();
        const double repriced = ((next.prices - anchor.prices).square() / price_steps).sum();
        if (moved > 1e-12 && repriced > 0) weight = std::sqrt(weight * std::sqrt(repriced / moved));
        anchor = next;
        best = std::max(best, value_at(anchor.prices));
        done += run;
    }
    return best;
}

}  // namespace gridmend

#pragma once

#include <Eigen/Core>
#include <functional>

namespace gridmend {

/// Multiplies a vector by H'H.
using GramProduct = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The solution of least norm of H'H x = `b`, to a residual no longer than `tolerance`. That is the
/// pseudo-inverse of H applied to y, if `b` is H'y: conjugate gradients that start from 0 never
/// leave the row space of H.
Eigen::VectorXd solve_least_norm(const GramProduct& times, const Eigen::VectorXd& b,
                                 double tolerance);

}  // namespace gridmend

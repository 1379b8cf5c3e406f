#include "planning/paper/least_squares.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>

namespace gridmend {

class GramOperator;

}  // namespace gridmend

template <>
struct Eigen::internal::traits<gridmend::GramOperator> : traits<SparseMatrix<double>> {};

namespace gridmend {

/// H'H for Eigen's solvers, which need nothing of a matrix but its products.
class GramOperator : public Eigen::EigenBase<GramOperator> {
  public:
    using Scalar = double;
    using RealScalar = double;
    using StorageIndex = int;
    // NOLINTBEGIN(readability-identifier-naming): the names are Eigen's.
    enum {
        ColsAtCompileTime = Eigen::Dynamic,
        MaxColsAtCompileTime = Eigen::Dynamic,
        IsRowMajor = 0
    };
    // NOLINTEND(readability-identifier-naming)

    /// The solver has asked for a direction that H takes to 0, so that only rounding is left.
    struct Exhausted : std::exception {};

    GramOperator(const GramProduct& times, Eigen::Index size) : times_(times), size_(size) {}

    Eigen::Index rows() const { return size_; }
    Eigen::Index cols() const { return size_; }

    Eigen::VectorXd operator*(const Eigen::VectorXd& direction) const {
        if (direction.isZero(0)) return direction;
        Eigen::VectorXd image = times_(direction);
        if (direction.dot(image) <= 1e-12 * direction.squaredNorm()) throw Exhausted();
        return image;
    }

  private:
    const GramProduct& times_;
    Eigen::Index size_;
};

Eigen::VectorXd solve_least_norm(const GramProduct& times, const Eigen::VectorXd& b,
                                 double tolerance) {
    Eigen::VectorXd x = Eigen::VectorXd::Zero(b.size());
    if (b.norm() <= tolerance) return x;
    const GramOperator gram(times, b.size());
    Eigen::ConjugateGradient<GramOperator, Eigen::Lower | Eigen::Upper,
                             Eigen::IdentityPreconditioner>
        solver(gram);
    solver.setTolerance(tolerance / b.norm());
    solver.setMaxIterations(std::min<Eigen::Index>(20 * b.size(), 2000));
    try {
        x = solver.solve(b);
    } catch (const GramOperator::Exhausted&) {
        return x;  // The solver works in place, so this is its last step.
    }
    return x;
}

}  // namespace gridmend

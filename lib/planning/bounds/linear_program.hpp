#pragma once

#include <span>
#include <vector>

namespace gridmend {

/// Minimise a linear cost of variables that lie between 0 and a limit each, under inequalities.
class LinearProgram {
  public:
    struct Term {
        int variable;
        double factor;
    };

    int variables() const { return static_cast<int>(limits_.size()); }
    int add_variable(double limit);
    void add_cost(int variable, double cost) { costs_[variable] += cost; }

    /// The sum of `terms` is at most `most`. A variable may appear in several of them.
    void require(std::span<const Term> terms, double most);

    /// A value that the minimum is never below, however few the `steps`. More bring it closer.
    ///
    /// Any prices on the inequalities give such a value, so there is no need to solve to the end,
    /// as a simplex method would. They are found by the primal-dual hybrid gradient method with
    /// Halpern's averaging and restarts (Lu and Yang, 2024).
    double bound(int steps) const;

  private:
    std::vector<double> limits_;
    std::vector<double> costs_;
    std::vector<Term> terms_;
    std::vector<std::size_t> row_ends_;
    std::vector<double> most_;
};

}  // namespace gridmend

#pragma once

#include <algorithm>
#include <cmath>

namespace gridmend::test {

/// A sample mean with its standard error.
class Mean {
  public:
    void add(double value) {
        ++count_;
        sum_ += value;
        squares_ += value * value;
    }

    double value() const { return sum_ / count_; }
    double error() const {
        return std::sqrt(std::max(0.0, squares_ / count_ - value() * value()) / (count_ - 1));
    }

  private:
    double count_ = 0, sum_ = 0, squares_ = 0;
};

}  // namespace gridmend::test

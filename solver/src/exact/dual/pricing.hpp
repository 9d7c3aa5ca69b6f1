#pragma once

#include <cmath>
#include <span>

#include "knapsack/points.hpp"

namespace rap::exact {

/// A compensated sum, whose error does not grow with the number of terms.
class Sum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? sum_ - next + term : term - next + sum_;
    sum_ = next;
  }
  [[nodiscard]] double value() const { return sum_ + lost_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

/// The size of the numbers that are summed when a row is priced over a whole design.
inline double row_magnitude(const IntegerProblem::Row& row) {
  return std::abs(static_cast<double>(row.capacity)) + 2 * row.rebate;
}

}  // namespace rap::exact

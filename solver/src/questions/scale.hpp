#pragma once

#include <optional>

#include "knapsack/integer_problem.hpp"

namespace rap {

/// The values that a limit can take, numbered from 0 upward. They are the multiples of a step or,
/// without one, all numbers of 15 digits.
class Scale {
 public:
  explicit Scale(std::optional<Decimal> step) : step_(step) {}

  [[nodiscard]] bool is_even() const { return step_.has_value(); }
  [[nodiscard]] Decimal amount(Amount mark) const;
  [[nodiscard]] double value(Amount mark) const { return amount(mark).to_double(); }
  /// The first mark that is not below an amount. On an even scale, that must be one of its values.
  [[nodiscard]] Amount mark_of(const Decimal& amount) const;
  /// About the last mark that is not above a value.
  [[nodiscard]] Amount mark_near(double value) const;

 private:
  std::optional<Decimal> step_;
};

}  // namespace rap

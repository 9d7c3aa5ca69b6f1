#pragma once

#include "formula/enclosure.hpp"
#include "rap/problem.hpp"

namespace rap {

/// A point between two reliabilities, in the middle of their odds.
long double middle_of(const Range& reliabilities);

/// What one formula gives for one component, by its count. Where the reliability is to be chosen,
/// that is a lower bound over its range. The problem must outlive it.
class CountAmounts {
 public:
  CountAmounts(const Formula& formula, const Subsystem& subsystem, const Component& component);

  struct Amount {
    Decimal least;
    bool is_exact = true;
    double value = 0;
  };
  /// Throws InputError if it is undefined or negative.
  const Amount& at(int count);

  /// The highest count from `first` to `last` that may use at most `bound`; else first - 1.
  [[nodiscard]] int last_within(int first, int last, long double bound) const;

 private:
  [[nodiscard]] long double least_over_range(int count) const;

  const Formula& formula_;
  const Subsystem& subsystem_;
  const Component& component_;
  bool varies_;  // With the reliability that is chosen.
  Range reliabilities_;
  std::vector<std::optional<Amount>> known_;
};

}  // namespace rap
